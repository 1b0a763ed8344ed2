//! The process in which a mutated codec runs. It answers questions, and holds no case and no judge: those stay in
//! `cargo xtask mutants`, where no mutant can bend them.

pub mod messages;
pub mod promises;
mod server;

pub use server::Server;
