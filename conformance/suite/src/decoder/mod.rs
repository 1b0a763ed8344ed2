//! A decoder turns a file into pixels (#15ConformanceDecoder).

mod answer;
pub mod cases;
pub mod gallery;
mod interface;
mod judge;
mod messages;
#[cfg(feature = "png")]
mod png_crate;
mod reference;
mod role;
pub mod seeds;
mod small_reads;
pub mod suite;
pub mod viewer;

#[cfg(feature = "png")]
pub use png_crate::PngCrate;
pub use {
    answer::{Answer, Frame},
    interface::{Decoder, Request},
    judge::examine,
    reference::Reference,
    role::Decoding,
    small_reads::SmallReads,
};
