//! The trait behind which a Rust encoder is certified.

use super::source::Source;
use crate::{exchange::Claims, roles::writer::Written};

/// An encoder under test.
///
/// ```
/// use pngcert::{Claims, Encoder, Run, Source, Written};
/// # mod my_png {
/// #     pub fn encode_rgba8(width: u32, height: u32, rgba: Vec<u8>) -> Vec<u8> {
/// #         pngcert::Image::new(width, height, 8, rgba).unwrap().to_png()
/// #     }
/// # }
///
/// struct Mine;
///
/// impl Encoder for Mine {
///     fn claims(&self) -> Claims {
///         Claims::new("my-png 1.0", &[])
///     }
///
///     fn encode(&mut self, source: &Source) -> Written {
///         match (source.channels, source.max) {
///             (4, 255) => Written::file(my_png::encode_rgba8(source.width, source.height, source.bytes(0))),
///             _ => Written::error("only 8-bit RGBA"),
///         }
///     }
/// }
///
/// let report = Run::encoder(|| Mine).filter("encode/basic/").run()?;
/// assert!(report.is_success(), "{report}");
/// # Ok::<(), pngcert::Error>(())
/// ```
pub trait Encoder {
    /// The encoder's name, and what it may be given besides one picture.
    fn claims(&self) -> Claims;

    /// Encodes one picture. A refusal is a skip, and a panic counts as a crash.
    fn encode(&mut self, source: &Source) -> Written;
}
