//! #11sPLT

use super::{ChunkData, Context, Hold, keyword, latin1::quote_latin1};
use crate::{ChunkType, Edition, Rule, datastream::ordering::Place, fields::Fields};
use std::hash::BuildHasher;

const NAME: keyword::KeywordRules =
    [Rule::SpltSeparator, Rule::SpltNameLength, Rule::SpltNameCharacters, Rule::SpltNameSpaces];

/// sPLT: a palette for viewers that can't show every colour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SuggestedPalette {
    /// The palette's name: 1 to 79 characters of Latin-1.
    pub name: String,
    /// The bits in a sample: 8 or 16.
    pub depth: u8,
    /// The colours, the most frequent first.
    pub entries: Vec<SuggestedEntry>,
}

/// One entry of a [`SuggestedPalette`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SuggestedEntry {
    /// Red, green, blue and straight alpha, in the palette's depth.
    pub rgba: [u16; 4],
    /// The share of pixels that are nearest to this colour, on any scale.
    pub frequency: u16,
}

impl SuggestedEntry {
    /// From 6 or 10 bytes.
    fn from_bytes(bytes: &[u8]) -> Self {
        let wide = |at: usize| u16::from_be_bytes([bytes[at], bytes[at + 1]]);
        let sample = |channel: usize| if bytes.len() == 6 { bytes[channel].into() } else { wide(2 * channel) };
        Self { rgba: std::array::from_fn(sample), frequency: wide(bytes.len() - 2) }
    }
}

impl ChunkData for SuggestedPalette {
    const TYPE: ChunkType = ChunkType(*b"sPLT");
    const SINCE: Edition = Edition::V1_1;
    const PLACE: Place = Place::BeforeData(Rule::SpltOrder);

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        let name = keyword::read(fields, "palette name", NAME)?;
        let names = &mut *context.palette_names;
        let is_new = names.insert(names.hasher().hash_one(&name));
        fields
            .require(is_new, Rule::SpltNameUnique, || format!("an earlier sPLT is named {} too", quote_latin1(&name)));
        fields.needs(1, "the sample depth", Rule::SpltDepth)?;
        let depth = fields.u8("sample depth");
        let message = || format!("sample depth is {depth}; allowed: 8 and 16");
        fields.insist(matches!(depth, 8 | 16), Rule::SpltDepth, message)?;
        let data = fields.rest();
        // Four samples and a frequency.
        let size = 4 * usize::from(depth / 8) + 2;
        let message = || format!("the entries take {} bytes; allowed: a multiple of {size}", data.len());
        fields.insist(data.len() % size == 0, Rule::SpltLength, message)?;
        fields.list("entries", || (data.len() / size).to_string());
        let entries = data.chunks(size).map(SuggestedEntry::from_bytes);
        // Equal frequencies are in order: the clause lets all of them be zero.
        let frequencies = entries.clone().map(|entry| entry.frequency);
        if let Some((first, next)) = frequencies.clone().zip(frequencies.skip(1)).find(|(first, next)| next > first) {
            fields.report(Rule::SpltFrequencyOrder, || format!("frequency {next} follows {first}; it can't be higher"));
        }
        let entries = if context.hold == Hold::Start { Vec::new() } else { entries.collect() };
        Some(Self { name, depth, entries })
    }

    fn write(&self) -> Option<Vec<u8>> {
        let mut data = [keyword::write(&self.name)?, vec![self.depth]].concat();
        for entry in &self.entries {
            for sample in entry.rgba {
                match self.depth {
                    16 => data.extend(sample.to_be_bytes()),
                    _ => data.push(sample.try_into().ok()?),
                }
            }
            data.extend(entry.frequency.to_be_bytes());
        }
        Some(data)
    }
}
