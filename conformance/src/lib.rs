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
// Most of what the command needs is compiled either way, so that features select files and not lines.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[allow(missing_docs)]
mod campaign;
#[allow(missing_docs)]
mod case;
#[cfg(feature = "cli")]
mod cli;
#[allow(missing_docs)]
mod diagnosis;
mod error;
mod exchange;
#[allow(missing_docs)]
mod forge;
pub mod fuzz;
mod report;
#[allow(missing_docs)]
mod role;
#[allow(missing_docs)]
mod roles;
#[allow(missing_docs)]
mod run;
mod support;
mod testee;
#[allow(missing_docs)]
mod verdict;

pub use error::Error;
pub use exchange::{Claims, Meta, Outcome, Placement};
pub use pngcert_codec::{Edition, Image};
pub use report::{CaseResult, Fault, Report, Summary};
pub use roles::decoder::{Answer, Decoder, Frame, Request};
pub use roles::editor::Editor;
pub use roles::encoder::{Encoder, Source, Timing};
pub use roles::writer::Written;
pub use run::Run;
pub use verdict::{Harm, Verdict};

/// For this workspace's own binary, tests, fuzz targets and tasks. Anything here may change in any release.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "cli")]
    pub use crate::cli::main;
    #[cfg(feature = "png")]
    pub use crate::roles::{decoder::PngCrate, encoder::PngCrateEncoder};
    pub use crate::{
        campaign::{Campaign, Find},
        case::{Shard, Suite as RoleSuite},
        exchange::RoleName,
        forge::{
            Area, Chunk, Feature, Features, File, Format, Picture, Plan, Rng, animation::Animation, chunks, deflate,
            icc,
        },
        fuzz::{seeds::write as write_seeds, streams::inflate},
        report::{Makings, Topic},
        role::{Recipe as RandomCase, Role},
        roles::decoder::viewer,
        roles::decoder::{
            Decoding, Reference, Trickle,
            cases::{
                combined::{Choice, Row},
                random::Recipe,
            },
            examine,
            suite::{
                Case, Duty, OUT_OF_REACH, Reading, Suite, canvas, folder, gaps, manifest, misreading, misreading_by,
            },
        },
        roles::editor::suite as editor_suite,
        roles::encoder::Encoding,
        roles::validator::judge as judge_validator,
        roles::{inputs, owners},
        run::{Baseline, run_reference},
        support::{
            colorimetry,
            text::{digest, shell_word},
            time::duration,
        },
        testee::quieten_decoder_panics,
        verdict::{Distortion, Judgement, Place, Symptom},
    };
}
