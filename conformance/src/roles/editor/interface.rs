//! The trait behind which a Rust editor is certified.

use crate::{exchange::Claims, roles::writer::Written};

/// An editor under test: an optimiser, a metadata tool, or whatever else turns one PNG file into another.
///
/// ```
/// use pngcert::{Claims, Editor, Run, Written};
/// # mod my_png {
/// #     pub fn optimise(file: &[u8]) -> Result<Vec<u8>, String> { Ok(file.to_vec()) }
/// # }
///
/// struct Mine;
///
/// impl Editor for Mine {
///     fn claims(&self) -> Claims {
///         Claims::new("my-png 1.0", &["tRNS", "bKGD"])
///     }
///
///     fn edit(&mut self, file: &[u8]) -> Written {
///         my_png::optimise(file).map_or_else(Written::error, Written::file)
///     }
/// }
///
/// let report = Run::editor(|| Mine).filter("edit/unknown/").run()?;
/// assert!(report.is_success(), "{report}");
/// # Ok::<(), pngcert::Error>(())
/// ```
pub trait Editor {
    /// The editor's name, the ancillary chunks that it knows, `lossy` if its user permitted loss, `strips` if its
    /// user asked it to drop chunks, and `declines` if it is documented to take only some valid files.
    fn claims(&self) -> Claims;

    /// Edits one file. A panic counts as a crash.
    fn edit(&mut self, file: &[u8]) -> Written;
}
