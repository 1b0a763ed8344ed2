//! Builds any bytes, legal or not, and knows what they mean because it built them.
//!
//! The forge shares no logic with the codec, writes its own deflate streams and draws from its own seeded sequence.
//! So its bytes are the same on every platform and with every version of every dependency.

pub mod animation;
pub mod chunks;
pub mod deflate;
mod draft;
mod emblem;
pub mod faults;
mod file;
mod format;
pub mod icc;
mod picture;
mod plan;
mod rng;

pub use {
    file::{Chunk, File},
    format::Format,
    picture::Picture,
    plan::Plan,
    rng::Rng,
};
