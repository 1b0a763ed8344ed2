//! Chapter 5: the signature, framing, CRC, chunk names and their order.

pub(crate) mod framing;
mod input;
pub(crate) mod naming;
pub(crate) mod ordering;
pub(crate) mod signature;
mod trailer;

pub(crate) use input::Input;
