//! The transports: how an input gets to a program and its answer gets back, whatever the role.

#[cfg(feature = "cli")]
mod adapter;
#[cfg(feature = "cli")]
mod browser;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod family;
mod in_process;
#[cfg(feature = "cli")]
mod process;
#[cfg(feature = "cli")]
mod program;
#[cfg(feature = "cli")]
mod sanitizer;
#[cfg(feature = "cli")]
mod stderr;
mod worker;

#[cfg(feature = "cli")]
pub use {adapter::Greeted, browser::Browser, command::command, program::Program, stderr::StderrLog};

pub use {in_process::in_process, worker::quieten_decoder_panics};
