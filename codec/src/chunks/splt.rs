//! #11sPLT

use super::{ChunkData, Context, be16, keyword, latin1::quote_latin1};
use crate::image::read_pixel;
use crate::{ChunkType, Edition, Rule, datastream::ordering::Place, fields::Fields};
use std::hash::BuildHasher;

const NAME: keyword::KeywordRules =
    [Rule::SpltSeparator, Rule::SpltNameLength, Rule::SpltNameCharacters, Rule::SpltNameSpaces];

/// sPLT.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SuggestedPalette {
    pub name: String,
    pub depth: u8,
    pub entries: Vec<SuggestedEntry>,
}

/// One entry of a [`SuggestedPalette`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SuggestedEntry {
    pub rgba: [u16; 4],
    pub frequency: u16,
}

impl ChunkData for SuggestedPalette {
    const TYPE: ChunkType = ChunkType(*b"sPLT");
    const SINCE: Edition = Edition::V1_1;
    const PLACE: Place = Place::BeforeData(Rule::SpltOrder);

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        let name = keyword::read(fields, "palette name", NAME)?;
        let names = &mut context.known.palette_names;
        let is_new = names.insert(names.hasher().hash_one(&name));
        fields
            .require(is_new, Rule::SpltNameUnique, || format!("an earlier sPLT is named {} too", quote_latin1(&name)));
        fields.needs(1, "the sample depth", Rule::SpltDepth)?;
        let depth = fields.u8("sample depth");
        let message = || format!("sample depth is {depth}; allowed: 8 and 16");
        fields.require(matches!(depth, 8 | 16), Rule::SpltDepth, message).then_some(())?;
        let (data, size) = (fields.rest(), usize::from(depth / 2) + 2);
        let message = || format!("the entries take {} bytes; allowed: a multiple of {size}", data.len());
        fields.require(data.len() % size == 0, Rule::SpltLength, message).then_some(())?;
        fields.list("entries", || (data.len() / size).to_string());
        let entries = data.chunks(size).map(|entry| SuggestedEntry {
            rgba: read_pixel(&entry[..size - 2]),
            frequency: u16::from_be_bytes([entry[size - 2], entry[size - 1]]),
        });
        // Equal frequencies are in order: the clause lets all of them be zero.
        let pairs = entries.clone().zip(entries.clone().skip(1)).map(|(first, next)| (first.frequency, next.frequency));
        if let Some((first, next)) = pairs.into_iter().find(|(first, next)| next > first) {
            fields.require(false, Rule::SpltFrequencyOrder, || {
                format!("frequency {next} follows {first}; it can't be higher")
            });
        }
        Some(Self { name, depth, entries: entries.take_while(|_| context.keep).collect() })
    }

    fn write(&self) -> Option<Vec<u8>> {
        let mut data = [keyword::write(&self.name)?, vec![self.depth]].concat();
        for entry in &self.entries {
            match self.depth {
                16 => data.extend(be16(&entry.rgba)),
                _ => {
                    data.extend(entry.rgba.iter().map(|&sample| u8::try_from(sample).ok()).collect::<Option<Vec<_>>>()?)
                }
            }
            data.extend(entry.frequency.to_be_bytes());
        }
        Some(data)
    }
}
