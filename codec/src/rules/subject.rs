//! What a rule is about. The enums are exhaustive, so that the compiler asks each match about a new variant. They are
//! for this workspace only, since a new variant would break anyone else's match.

use crate::ChunkType;

/// The part of the format that a rule is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Subject {
    /// The bytes that start a file.
    Signature,
    /// Chunks of any type, known or not: their layout, names and CRCs.
    Framing,
    /// A critical chunk.
    Critical(ChunkType),
    /// An ancillary chunk that is no part of an animation.
    Ancillary(ChunkType),
    /// acTL, fcTL or fdAT.
    Animation(ChunkType),
    /// The image as a whole: its size, format and samples.
    Image,
    /// Scanline filters.
    Filtering,
    /// Adam7.
    Interlacing,
    /// The header and checksum around compressed data.
    Zlib,
    /// The compressed data itself.
    Deflate,
    /// The colour chunks taken together.
    ColourSpace,
    /// What reaches a display, once colour is applied.
    Display,
}

pub(super) const fn critical(kind: &[u8; 4]) -> Subject {
    Subject::Critical(ChunkType(*kind))
}

pub(super) const fn ancillary(kind: &[u8; 4]) -> Subject {
    Subject::Ancillary(ChunkType(*kind))
}

pub(super) const fn animation(kind: &[u8; 4]) -> Subject {
    Subject::Animation(ChunkType(*kind))
}

impl Subject {
    /// The chunk type, if the subject is one.
    pub fn chunk(self) -> Option<ChunkType> {
        match self {
            Self::Critical(kind) | Self::Ancillary(kind) | Self::Animation(kind) => Some(kind),
            Self::Signature | Self::Framing | Self::Image | Self::Filtering | Self::Interlacing => None,
            Self::Zlib | Self::Deflate | Self::ColourSpace | Self::Display => None,
        }
    }

    /// The lower-case word by which a user asks for the subject.
    pub fn name(self) -> String {
        match self {
            Self::Critical(kind) | Self::Ancillary(kind) | Self::Animation(kind) => {
                kind.to_string().trim_end().to_ascii_lowercase()
            }
            Self::Signature => "signature".into(),
            Self::Framing => "chunk".into(),
            Self::Image => "image".into(),
            Self::Filtering => "filter".into(),
            Self::Interlacing => "interlace".into(),
            Self::Zlib => "zlib".into(),
            Self::Deflate => "deflate".into(),
            Self::ColourSpace => "colour".into(),
            Self::Display => "display".into(),
        }
    }
}

/// What a rule asks of its subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Aspect {
    /// Whether it has to be there, or may be.
    Presence,
    /// How often it may appear.
    Count,
    /// Where it stands.
    Order,
    /// How many bytes it has.
    Length,
    /// How it is cut into fields or pieces.
    Layout,
    /// How a chunk type, a keyword or another name is spelt.
    Name,
    /// What a field may hold.
    Value,
    /// That it fits another field, another chunk or the pixels.
    Agreement,
    /// That a checksum matches.
    Checksum,
    /// What it stands for, which a program has to deliver, store or preserve.
    Meaning,
}
