//! The IDAT chunks, or the fdAT chunks of one frame: a whole stream, with as many rows as are declared.

use super::{
    Choice, Trust,
    edits::{Edits, Result, Unrepairable, count, refuse},
    found::{FoundChunk, Integrity, joined_stream},
    stream::{self, Crcs, Expected, Inflated},
};
use crate::{ChunkType, Rule, chunks::Header, fields::MAX_INTEGER, image::filtered_length};

/// Compressing anew can make a stream longer than one chunk may be. It is then cut into pieces of this size.
const LONGEST_PIECE: usize = 1 << 30;

/// What IHDR, or a frame's fcTL, says of the data.
#[derive(Clone, Copy)]
pub(super) struct Declared<'a> {
    /// What to call the data, such as "the image data".
    pub name: &'a str,
    /// The chunk that has the size.
    pub by: ChunkType,
    pub header: Header,
    /// Whether CRCs confirm the header.
    pub is_confirmed: bool,
}

pub(super) struct Mended {
    pub chunks: Vec<FoundChunk>,
    /// The declared height, unless the caller trusts the data.
    pub height: u32,
}

/// There is at least one chunk, and all have the same type.
pub(super) fn mend(mut chunks: Vec<FoundChunk>, declared: Declared, edits: &mut Edits) -> Result<Mended> {
    let Declared { name, header, .. } = declared;
    let kind = chunks[0].kind;
    let stream = joined_stream(&chunks);
    let trailing = if kind == ChunkType::IDAT { Rule::IdatTrailingBytes } else { Rule::FdatTrailingBytes };
    let mut expected = Expected { name, length: Some(length_of(header)), trailing, crcs: Crcs::of(&chunks) };
    let mut inflated = stream::scan(&stream, expected.length, edits)?;
    let mut height = header.height;
    if inflated.is_length_deliberate(&stream, expected) {
        height = choose_height(declared, &inflated, edits)?;
    }
    if height != header.height {
        expected.length = Some(length_of(Header { height, ..header }));
        inflated = stream::scan(&stream, expected.length, edits)?;
    }
    let mended = stream::mend(&stream, &inflated, expected, edits)?;
    // The stream has been confirmed or listed as unverified, and that goes for its chunks.
    for chunk in &mut chunks {
        match std::mem::replace(&mut chunk.integrity, Integrity::Confirmed) {
            Integrity::WrongCrc(_) => edits.note(format!("recomputed the CRC of {kind}")),
            Integrity::NoCrc => edits.note(format!("closed the {kind} chunk in which the file ends")),
            _ => {}
        }
    }
    if let Some(stream) = mended {
        // An fdAT gets its number later.
        let number: &[u8] = if kind == ChunkType::FDAT { &[0; 4] } else { &[] };
        let pieces = cut_like(&chunks, &stream);
        chunks = pieces.into_iter().map(|piece| FoundChunk::confirmed(kind, [number, piece].concat())).collect();
    }
    Ok(Mended { chunks, height })
}

pub(super) fn length_of(header: Header) -> u64 {
    filtered_length(header).try_into().unwrap_or(u64::MAX)
}

/// The greatest height whose rows take no more than `length` bytes.
fn height_within(header: Header, length: u64) -> u32 {
    let (mut fits, mut too_great) = (0, MAX_INTEGER + 1);
    while too_great - fits > 1 {
        let height = fits + (too_great - fits) / 2;
        if length_of(Header { height, ..header }) <= length {
            fits = height;
        } else {
            too_great = height;
        }
    }
    fits
}

/// The height for data that its writer made longer or shorter than is declared.
fn choose_height(declared: Declared, inflated: &Inflated, edits: &mut Edits) -> Result<u32> {
    let Declared { name, by, header, is_confirmed } = declared;
    let rows = height_within(header, inflated.length);
    let is_exact = length_of(Header { height: rows, ..header }) == inflated.length;
    let has_surplus = inflated.length > length_of(header);
    // Another height moves the start of every pass, so interlaced data has to fit one exactly.
    let can_trust_data = rows > 0 && rows != header.height && (is_exact || (has_surplus && !header.interlaced));
    let is_less_than_a_row = has_surplus && rows == header.height;
    if (is_less_than_a_row && is_confirmed) || !(has_surplus || can_trust_data) {
        return Ok(header.height);
    }
    let holds = if is_exact { "holds" } else { "holds more than" };
    let mut reason = format!("{by} declares {}, and {name} {holds} {rows}", count(header.height.into(), "row"));
    if !is_confirmed {
        reason = format!("the size is in doubt: it fails its CRC, and {reason}");
    }
    match edits.options.trust {
        Some(Trust::Header) if has_surplus => {
            if rows > header.height {
                let dropped = count((rows - header.height).into(), "row");
                edits.note(format!("dropped {dropped} from {name}, past the height of {} in {by}", header.height));
            }
            Ok(header.height)
        }
        Some(Trust::Header) => refuse(format!("rows are lost: {reason}")),
        Some(Trust::Data) if can_trust_data => {
            let change = format!("set the height in {by} from {} to the {rows} rows of {name}", header.height);
            edits.note(format!("{change}; this changes what viewers show: the size"));
            Ok(rows)
        }
        Some(Trust::Data) => refuse(format!("no other height fits the data: {reason}")),
        None => {
            let possible = [(can_trust_data, Trust::Data), (has_surplus, Trust::Header)].into_iter();
            let choices = possible.filter_map(|(is_possible, trust)| is_possible.then_some(Choice::Trust(trust)));
            Err(Unrepairable::Undecided { reason, choices: choices.collect() })
        }
    }
}

/// Cuts a mended stream where the old one was cut, so that most chunks stay as they were. The last takes the rest.
fn cut_like<'a>(old: &[FoundChunk], mut stream: &'a [u8]) -> Vec<&'a [u8]> {
    let mut pieces = Vec::new();
    for length in old[..old.len() - 1].iter().map(|chunk| chunk.stream().len()) {
        if length >= stream.len() {
            break;
        }
        let (first, rest) = stream.split_at(length);
        pieces.push(first);
        stream = rest;
    }
    pieces.extend(stream.chunks(LONGEST_PIECE));
    pieces
}
