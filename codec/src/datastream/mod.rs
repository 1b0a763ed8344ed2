//! Chapter 5: the signature, framing, CRC, chunk names and their order.

mod chunk_type;
pub(crate) mod framing;
mod input;
mod naming;
pub(crate) mod ordering;
mod parser;
pub(crate) mod signature;

pub use chunk_type::ChunkType;
pub(crate) use {input::Input, parser::parse};
