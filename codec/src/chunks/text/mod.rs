//! #11textinfo

mod content;
mod date;
mod itxt;
mod language;
mod plain;
mod subtags;
mod xmp;
mod ztxt;

pub use {itxt::InternationalText, plain::Text, ztxt::CompressedText};
