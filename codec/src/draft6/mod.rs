//! The sixth draft (1995): another format, with its own signature, framing, chunks, filters and interlacing.
//!
//! Read it with [`Reader`](crate::Reader) under [`Edition::Draft6`](crate::Edition::Draft6). The draft names no
//! container for its deflate data and no CRC; we use raw deflate and the CRC-32 of zip.

mod chunks;
mod encoder;
mod framing;
mod image;
mod parser;
mod thumbnail;

pub(crate) use parser::parse;
pub use {chunks::Chunk, encoder::encode};
