//! What a parser is asked to do with a file.

use crate::{ChunkType, Content, Detail, Edition, compression::Pool, limits::Budget};

/// One chunk, as [`Reader::inspect`](crate::Reader::inspect) meets it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ChunkRecord {
    /// Where the chunk starts in the file.
    pub offset: u64,
    /// Its type.
    pub chunk: ChunkType,
    /// The length of its data.
    pub length: u32,
    /// The fields that could be read, legal or not. Values are printable ASCII, and long ones are cut.
    pub fields: Vec<(&'static str, String)>,
    /// From [`Reader::inspect_whole`](crate::Reader::inspect_whole): all that the chunk holds.
    #[doc(hidden)]
    pub content: Content,
}

/// How much of a file to keep.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Keep {
    Findings,
    /// One chunk's content at a time, for the visitor.
    Contents(Detail),
    /// The static image, as RGBA.
    Image,
    /// The chunks' values, and the image and the frames as RGBA.
    Everything,
    /// The chunks' values, and the image and the frames in their own format.
    Samples,
}

impl Keep {
    pub fn image(self) -> bool {
        !matches!(self, Self::Findings | Self::Contents(_))
    }

    pub fn detail(self) -> Option<Detail> {
        match self {
            Self::Contents(detail) => Some(detail),
            _ => None,
        }
    }

    pub fn values_and_frames(self) -> bool {
        matches!(self, Self::Everything | Self::Samples)
    }
}

/// What a parser needs besides the file.
pub(crate) struct Job<'a> {
    pub edition: Edition,
    pub keep: Keep,
    pub budget: &'a mut Budget,
    pub pool: &'a mut Pool,
    pub visit: Option<&'a mut dyn FnMut(&ChunkRecord)>,
}
