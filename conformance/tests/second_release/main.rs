//! A program written against what the second release, commit 567206e, added to both crates. It has to compile and pass
//! in every later release, with or without the default features, so it is never edited to follow a change.
// Signatures are spelt out whole.
#![allow(clippy::type_complexity)]

mod editing;
mod fuzzing;
#[cfg(feature = "cli")]
mod stored;
mod writers;

/// What that release wrote. These files are never rewritten.
const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/567206e");
