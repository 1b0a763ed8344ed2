//! A reference PNG codec, written clause by clause.
//!
//! One streaming parser, behind [`Reader`], serves validation and decoding. It goes on after an error wherever the
//! framing allows, and returns every [`Finding`] with its [`Rule`], offset and chunk. To edit a file, read it
//! into a [`StoredFile`], which loses nothing. To mend one, call [`repair`].
//!
//! ```
//! use pngcert_codec::{Edition, Image, Reader, Rule};
//!
//! let image = Image::new(1, 1, 8, vec![255, 128, 0, 255]).unwrap();
//! let mut file = image.to_png();
//!
//! let mut reader = Reader::new(Edition::Third);
//! assert_eq!(reader.decode(&file[..])?.image, Some(image));
//!
//! file.push(0);
//! let report = reader.check(&file[..])?;
//! assert_eq!(report.valid(), Some(false));
//! assert_eq!(report.findings[0].rule, Rule::IendLast);
//! # Ok::<(), std::io::Error>(())
//! ```
#![warn(missing_docs)]

mod animation;
mod chunk_type;
pub mod chunks;
mod compression;
mod content;
mod datastream;
pub mod draft6;
mod encode_error;
mod encoder;
mod fields;
mod findings;
mod image;
mod job;
mod limits;
mod meaning;
mod parser;
mod reader;
mod recovery;
mod repair;
mod report;
mod rules;
mod stored;

pub use animation::{Canvas, Frame};
pub use chunk_type::ChunkType;
#[doc(hidden)]
pub use compression::inflate_by_clause;
#[doc(hidden)]
pub use content::{Content, Detail, ImageInfo, Inflating};
pub use encode_error::EncodeError;
pub use encoder::Encoder;
pub use image::{FilterType, Image, Rows, Samples};
pub use job::ChunkRecord;
pub use limits::{Limit, Limits};
pub use reader::{Decoded, Reader};
pub use repair::{Choice, Partial, RepairOptions, Repaired, Trust, Unrepairable, decode_partial, repair, repair_with};
pub use report::{Finding, Report};
#[doc(hidden)]
pub use rules::{Aspect, Handling, Subject};
pub use rules::{Clause, Edition, Level, Party, Rule, Severity, Strength, UnknownEdition};
pub use stored::{Contents, StoredChunk, StoredFile};
