//! The trait behind which a Rust editor is certified.

use crate::writer::Written;
use pngcert_protocol::Claims;

/// An editor under test: an optimiser, a metadata tool, or whatever else turns one PNG file into another.
pub trait Editor {
    /// The editor's name, the ancillary chunks that it knows, `lossy` if its user permitted loss, `strips` if its
    /// user asked it to drop chunks, and `declines` if it is documented to take only some valid files.
    fn claims(&self) -> Claims;

    /// Edits one file. A panic counts as a crash.
    fn edit(&mut self, file: &[u8]) -> Written;
}
