//! The clauses that tell a decoder what to do with a file. A rule's own clause mostly says only what a file may hold.

use super::{
    Clause, Edition,
    clause::{ANY_VALID_FILE, NAMING, Source, Zlib},
};

const ERROR_CHECKING: Source = Source::Core("#13Error-checking", "Error checking", "chunk layout");
const ERROR_HANDLING: Source = Source::Core("#13Decoders.Errors", "Error checking", "chunk layout");
const UNKNOWN_CHUNKS: Source = Source::Since(Edition::Second, &ANY_VALID_FILE, &NAMING);

/// What a decoder is told to handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handling {
    /// Any file that conforms.
    ValidFile,
    /// A chunk that it doesn't know, critical or not.
    UnknownChunk,
    /// An unexpected value or length in a chunk that it knows.
    IllegalValue,
    /// Damage and any other error: noticing it, recovering, and failing gracefully.
    Error,
    /// A method or a dictionary that the stream may not have.
    ZlibHeader,
}

impl Handling {
    /// Where an edition says so.
    pub fn clause(self, edition: Edition) -> Clause {
        let source = match self {
            Self::ValidFile => ANY_VALID_FILE,
            Self::UnknownChunk => UNKNOWN_CHUNKS,
            Self::IllegalValue => ERROR_CHECKING,
            Self::Error => ERROR_HANDLING,
            Self::ZlibHeader => Zlib("2.3"),
        };
        source.clause(edition)
    }
}
