//! #11iCCP

use super::{ChunkData, Context, compressed, icc::TagTable, keyword};
use crate::{
    ChunkType, Edition, Rule, compression::compress, datastream::ordering::Place, fields::Fields, findings::quote,
};

const NAME: keyword::KeywordRules =
    [Rule::IccpSeparator, Rule::IccpNameLength, Rule::IccpNameCharacters, Rule::IccpNameSpaces];

/// iCCP: an ICC profile of the image's colour space.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    /// The profile's name: 1 to 79 characters of Latin-1.
    pub name: String,
    /// The profile, inflated.
    pub data: Vec<u8>,
}

impl ChunkData for Profile {
    const TYPE: ChunkType = ChunkType(*b"iCCP");
    const SINCE: Edition = Edition::V1_1;
    const ONCE: Option<Rule> = Some(Rule::IccpOnce);
    const PLACE: Place = Place::BeforePaletteAndData(Rule::IccpOrder);

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        let name = keyword::read(fields, "profile name", NAME)?;
        compressed::read_method(fields, Rule::IccpMethod)?;
        let mut tags = TagTable::default();
        let data = compressed::inflate(fields, context, |bytes| tags.scan(bytes))?;
        let size = tags.size;
        fields.list("profile bytes", || size.to_string());
        // An ICC header has 128 bytes: the size at 0, the colour space at 16, "acsp" at 36, the device at 48.
        let field = |offset: usize, length: usize| data.get(offset..offset + length).unwrap_or_default();
        let space = if context.header?.colour_type.is_grey() { b"GRAY" } else { b"RGB " };
        let message =
            || format!("the profile's colour space is {}; this image needs {}", quote(field(16, 4)), quote(space));
        fields.insist(field(16, 4) == space, Rule::IccpColourSpace, message)?;
        let is_profile = size >= 128 && field(36, 4) == b"acsp" && field(0, 4) == (size as u32).to_be_bytes();
        let message =
            || format!("the {size} bytes don't start with an ICC header that says \"acsp\" and gives that size");
        if fields.require(is_profile, Rule::IccpProfileHeader, message) {
            tags.check(&data, fields);
        }
        if size == 3144 && field(48, 8) == b"IEC sRGB" {
            let message = || "the sRGB IEC61966-2.1 profile that Photoshop embeds".into();
            fields.findings.add(Rule::IccpPhotoshopSrgb, fields.chunk, message);
        }
        Some(Self { name, data })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some([keyword::write(&self.name)?, vec![0], compress(&self.data)].concat())
    }
}
