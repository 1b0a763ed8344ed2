//! The sixth draft (1995): another format, with its own signature, framing, chunks, filters and interlacing.
//!
//! Read it with [`Reader`](crate::Reader) under [`Edition::Draft6`](crate::Edition::Draft6). The draft names no
//! container for its deflate data and no CRC; we use raw deflate and the CRC-32 of zip.

mod chunks;
mod encoder;
mod image;
mod parser;

pub(crate) use parser::parse;
pub use {chunks::Chunk, encoder::encode};

use crate::ChunkType;

pub(crate) const SIGNATURE: &[u8] = b"\x89\x08PNG\x1a";
const HEAD: ChunkType = ChunkType(*b"HEAD");
const EOF: ChunkType = ChunkType(*b"EOF ");
