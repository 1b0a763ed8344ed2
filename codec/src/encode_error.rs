//! How writing a file fails.

use crate::{ChunkType, Edition, Finding, Limits, Reader, Severity};

/// Why a file could not be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// The samples don't fill the image exactly, or one is too large for the bit depth.
    #[error("the samples don't match the image's size and format")]
    Samples,
    /// A chunk holds a value that it has no encoding for.
    #[error("{0} holds a value that it can't store")]
    Unencodable(ChunkType),
    /// The file would break a rule.
    #[error("the file would not conform: {0}")]
    Invalid(Finding),
}

impl EncodeError {
    /// Fails if a written file has an error. The parser holds the rules, so an encoder asks it rather than restating
    /// them.
    pub(crate) fn unless_valid(file: &[u8], edition: Edition) -> Result<(), Self> {
        let report = Reader::with_limits(edition, Limits::NONE).check(file).expect("a slice can be read");
        match report.first(Severity::Error) {
            Some(finding) => Err(Self::Invalid(finding.clone())),
            None => Ok(()),
        }
    }
}
