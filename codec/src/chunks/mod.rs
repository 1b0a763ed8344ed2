//! Chapter 11 and the extensions: one type a chunk, which reads, checks and writes it.
//!
//! Fields have the names and units that the specification gives them, and can hold illegal values. The
//! [`Encoder`](crate::Encoder) refuses those.
#![allow(missing_docs)]

mod actl;
mod bkgd;
mod chrm;
mod cicp;
mod clli;
mod colour;
mod compressed;
mod context;
mod exif;
mod extension;
mod fctl;
mod gama;
mod hist;
mod iccp;
mod ihdr;
mod keyword;
mod latin1;
mod mdcv;
mod phys;
mod plte;
pub(crate) mod relations;
mod sbit;
mod splt;
mod srgb;
mod text;
mod time;
mod trns;

pub use {
    actl::AnimationControl,
    bkgd::Background,
    chrm::Chromaticities,
    cicp::CodePoints,
    clli::LightLevel,
    exif::Exif,
    extension::{Calibration, Fractal, GifApplication, GifControl, GifText, Offset, Scale, Stereo},
    fctl::{Blend, Dispose, FrameControl},
    gama::Gamma,
    hist::Histogram,
    iccp::Profile,
    ihdr::{ColourType, Header},
    mdcv::MasteringDisplay,
    phys::PixelDensity,
    plte::Palette,
    sbit::SignificantBits,
    splt::{SuggestedEntry, SuggestedPalette},
    srgb::Srgb,
    text::{CompressedText, InternationalText, Text},
    time::Time,
    trns::Transparency,
};
pub(crate) use {
    colour::read_colour,
    context::{Context, Known},
    extension::Signatures,
    latin1::{from_latin1, to_latin1},
};

use crate::{ChunkType, Edition, Rule, datastream::ordering::Place, fields::Fields};

/// What each chunk's clause provides.
pub(crate) trait ChunkData: Sized {
    const TYPE: ChunkType;
    const SINCE: Edition = Edition::V1_0;
    /// The rule against a second chunk of the type.
    const ONCE: Option<Rule> = None;
    const PLACE: Place = Place::Anywhere;

    /// Checks the fields. `None` if they make no value; a value that drew an error is dropped by the caller.
    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self>;
    /// `None` if a field has no encoding, such as a keyword outside Latin-1.
    fn write(&self) -> Option<Vec<u8>>;
}

/// A [`ChunkData`] looked up by type.
#[derive(Clone, Copy)]
pub(crate) struct Kind {
    pub since: Edition,
    pub once: Option<Rule>,
    pub place: Place,
    pub read: fn(&mut Fields, &mut Context) -> Option<Chunk>,
}

macro_rules! chunks {
    ($($name:ident)*) => {
        /// The value of a known chunk.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Chunk {
            $($name($name),)*
        }

        impl Chunk {
            /// The chunk's type.
            pub fn chunk_type(&self) -> ChunkType {
                match self {
                    $(Self::$name(_) => $name::TYPE,)*
                }
            }

            /// The chunk's data field, or `None` if a value has no encoding, such as a keyword outside Latin-1.
            pub fn to_bytes(&self) -> Option<Vec<u8>> {
                match self {
                    $(Self::$name(value) => value.write(),)*
                }
            }
        }

        $(impl From<$name> for Chunk {
            fn from(value: $name) -> Self {
                Self::$name(value)
            }
        })*

        impl Kind {
            pub fn of(kind: ChunkType) -> Option<Self> {
                match kind {
                    $($name::TYPE => Some(Self {
                        since: $name::SINCE,
                        once: $name::ONCE,
                        place: $name::PLACE,
                        read: |fields, context| $name::read(fields, context).map(Chunk::$name),
                    }),)*
                    _ => None,
                }
            }
        }
    };
}

chunks! {
    Header Palette Transparency
    Chromaticities Gamma Profile SignificantBits Srgb CodePoints MasteringDisplay LightLevel
    Text CompressedText InternationalText
    Background Histogram PixelDensity SuggestedPalette Exif Time
    AnimationControl FrameControl
    Offset Calibration Scale Stereo GifControl GifApplication GifText Fractal
}

pub(crate) fn be16(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

pub(crate) fn be32(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}
