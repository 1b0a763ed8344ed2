//! How an input gets to another process and its answer gets back, whatever the role: adapters, commands and browsers.

mod adapter;
mod browser;
mod command;
mod folder;
mod process;
mod process_group;
mod program;
mod sanitizer;
mod stderr;

pub use {adapter::Greeted, browser::Browser, command::command, program::Program, stderr::StderrLog};
