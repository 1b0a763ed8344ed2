//! What the start of a file shows to have happened to all of it: bytes were put in front, or line ends were converted.

use super::{edits::Edits, line_ends};
use crate::datastream::signature::{Prefix, SIGNATURE};
use std::borrow::Cow;

const START_OF_HEADER: &[u8] = b"\0\0\0\rIHDR";

/// The part of a file that follows its signature.
pub(super) struct Body<'a> {
    pub bytes: Cow<'a, [u8]>,
    /// Why the line ends of some chunk could not be restored.
    pub ambiguity: Option<String>,
}

/// `None` if the file is no PNG.
pub(super) fn body<'a>(mut file: &'a [u8], edits: &mut Edits) -> Option<Body<'a>> {
    if let Some(prefix) = Prefix::of(file) {
        edits.note(format!("dropped {prefix} in front of the signature"));
        file = &file[prefix.length..];
    }
    if let Some(restored) = line_ends::restore(file, edits) {
        return Some(restored);
    }
    let (signature, bytes) = file.split_at_checked(SIGNATURE.len())?;
    if signature != SIGNATURE {
        if !bytes.starts_with(START_OF_HEADER) {
            return None;
        }
        edits.note("restored the signature");
    }
    Some(Body { bytes: bytes.into(), ambiguity: None })
}
