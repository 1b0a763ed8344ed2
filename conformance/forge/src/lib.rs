//! Builds any bytes, legal or not, and knows what they mean because it built them.
//!
//! The forge shares no logic with the codec, writes its own deflate streams and draws from its own seeded sequence.
//! So its bytes are the same on every platform and with every version of every dependency.
//!
//! A [`Picture`] and an encoder's choices make a [`Plan`], a plan makes a [`File`], and a file can be edited into any
//! shape. Each step notes the [`Features`] that it puts in.

pub mod animation;
mod chunk;
pub mod chunks;
mod curve;
pub mod deflate;
mod draft;
mod emblem;
pub mod faults;
mod features;
mod file;
mod format;
mod frame;
pub mod icc;
mod layout;
mod picture;
mod places;
mod plan;
mod rng;
mod scanlines;

pub use {
    chunk::{Chunk, Kind},
    curve::Curve,
    features::{Area, Feature, Features},
    file::File,
    format::Format,
    picture::{Picture, rgba_bytes},
    plan::Plan,
    rng::Rng,
};
