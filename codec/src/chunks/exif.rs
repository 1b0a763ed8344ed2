//! #eXIf

use super::{ChunkData, Context};
use crate::{ChunkType, Edition, Rule, datastream::ordering::Place, fields::Fields, findings::quote};

/// eXIf: a TIFF structure, without the prefix that JPEG puts before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exif {
    /// The structure, from its byte order mark on.
    pub data: Vec<u8>,
}

impl ChunkData for Exif {
    const TYPE: ChunkType = ChunkType(*b"eXIf");
    const SINCE: Edition = Edition::Third;
    const ONCE: Option<Rule> = Some(Rule::ExifOnce);
    const PLACE: Place = Place::BeforeData(Rule::ExifOrder);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        let data = fields.rest();
        let start = &data[..data.len().min(4)];
        fields.list("header", || quote(start));
        let message = || {
            let found = match data {
                [] => "the chunk is empty".into(),
                [b'E', b'x', b'i', b'f', ..] => "it starts with \"Exif\", which belongs in JPEG only".into(),
                _ => format!("it starts with {}", quote(start)),
            };
            format!("{found}; it must start with {} or {}", quote(b"II*\0"), quote(b"MM\0*"))
        };
        fields.require(start == b"II*\0" || start == b"MM\0*", Rule::ExifHeader, message);
        Some(Self { data: data.to_vec() })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(self.data.clone())
    }
}
