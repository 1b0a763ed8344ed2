//! Every chunk type that has a value, and how to find its clause.

use super::{
    AnimationControl, Background, Calibration, Chromaticities, ChunkData, CodePoints, CompressedText, Context, Exif,
    Fractal, FrameControl, Gamma, GifApplication, GifControl, GifText, Header, Histogram, InternationalText,
    LightLevel, MasteringDisplay, Offset, Palette, PixelDensity, Profile, Scale, SignificantBits, Srgb, Stereo,
    SuggestedPalette, Text, Time, Transparency,
};
use crate::{ChunkType, Edition, Rule, datastream::ordering::Place, fields::Fields};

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
            $(#[doc = concat!("See [`", stringify!($name), "`].")] $name($name),)*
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

impl Chunk {
    /// The first edition that defines a chunk type, or `None` if we know of no definition. Extension chunks count as
    /// defined from 1.0 on.
    pub fn first_edition(kind: ChunkType) -> Option<Edition> {
        match kind {
            ChunkType::IDAT | ChunkType::IEND => Some(Edition::V1_0),
            ChunkType::FDAT => Some(FrameControl::SINCE),
            _ => Kind::of(kind).map(|kind| kind.since),
        }
    }
}
