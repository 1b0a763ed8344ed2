//! A conformance suite for PNG decoders. Every case is tied to a clause, and knows its answer from how it was made.
//!
//! To certify a Rust decoder under `cargo test`, implement [`Decoder`] and start a [`Run`]:
//!
//! ```
//! use pngcert::{Answer, Claims, Decoder, Image, Request, Run};
//! # mod my_png {
//! #     pub struct Picture { pub width: u32, pub height: u32, pub depth: u8, pub rgba: Vec<u8> }
//! #     pub fn decode(file: &[u8]) -> Result<Picture, String> {
//! #         let image = pngcert_codec::Reader::new(Default::default()).decode(file).unwrap().image.ok_or("refused")?;
//! #         Ok(Picture { width: image.width(), height: image.height(), depth: image.depth(), rgba: image.bytes().to_vec() })
//! #     }
//! # }
//!
//! struct Mine;
//!
//! impl Decoder for Mine {
//!     fn claims(&self) -> Claims {
//!         Claims::new("my-png 1.0", &["tRNS"])
//!     }
//!
//!     fn decode(&mut self, file: &[u8], _: &Request) -> Answer {
//!         match my_png::decode(file) {
//!             Ok(p) => Answer::image(Image::new(p.width, p.height, p.depth, p.rgba).expect("RGBA rows")),
//!             Err(reason) => Answer::error(reason),
//!         }
//!     }
//! }
//!
//! let report = Run::new(|| Mine).run()?;
//! assert!(report.is_success(), "{report}");
//! # Ok::<(), pngcert::Error>(())
//! ```
//!
//! For a fuzz target of your own, see [`fuzz`].
//!
//! The default features are `cli`, for the `pngcert` command, and `png`, for that crate as a built-in decoder. A
//! dev-dependency needs neither.
#![warn(missing_docs)]

pub mod fuzz;
mod run;

pub use pngcert_codec::{Edition, Image};
pub use pngcert_core::verdict::{Harm, Verdict};
pub use pngcert_protocol::{Claims, Outcome, Placement};
pub use pngcert_runner::results::{CaseResult, Fault, Report, Summary};
pub use pngcert_suite::{
    decoder::{Answer, Decoder, Frame, Request},
    encoder::{Source, Timing},
    writer::Written,
};
pub use pngcert_support::Error;
pub use run::Run;

/// ```
/// pngcert::Meta::new("pHYs").value("x", 2835).value("y", 2835).value("unit", 1);
/// pngcert::Meta::new("text").string("keyword", "Title").bytes("Café".as_bytes());
/// ```
pub use pngcert_protocol::Meta;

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
pub use pngcert_suite::encoder::Encoder;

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
pub use pngcert_suite::editor::Editor;
