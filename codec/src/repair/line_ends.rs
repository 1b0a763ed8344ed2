//! #13Decoders.Errors: undoes a transfer in text mode.
//!
//! `dos2unix` and Git take the CR from each CR LF. `unix2dos` and Git put one before each LF that has none, and
//! simpler programs before every LF. Take the CR from each CR LF of such a file, and all cases become one: some of the
//! LFs have lost a CR. A chunk's length says how many, and its CRC says which.

use super::{
    crc::{self, MOST_GUESSES_TO_CONFIRM},
    edits::{Edits, count},
    start::Body,
};
use crate::{ChunkType, datastream::framing};
use memchr::{memchr_iter, memmem};
use std::borrow::Cow;

const SIGNATURE_WITH_LF: &[u8] = b"\x89PNG\n\x1a\n";
const SIGNATURES_WITH_CR_LF: [&[u8]; 2] = [b"\x89PNG\r\n\x1a\r\n", b"\x89PNG\r\r\n\x1a\r\n"];
/// The steps that the search may take in any file: enough to place four CRs among the 568 LFs that a CRC can tell apart.
const STEPS_A_FILE: u64 = 1 << 26;
/// The steps that it may take besides, so that its time is linear. Compressed data in chunks of 64 KiB takes about ten.
const STEPS_A_BYTE: u64 = 32;

/// `None` unless the signature shows that the line ends were converted.
pub(super) fn restore(file: &[u8], edits: &mut Edits) -> Option<Body<'static>> {
    let text = if let Some(text) = file.strip_prefix(SIGNATURE_WITH_LF) {
        edits.note("undid the conversion of CR LF to LF");
        Cow::Borrowed(text)
    } else {
        let text = SIGNATURES_WITH_CR_LF.iter().find_map(|signature| file.strip_prefix(*signature))?;
        edits.note("undid the conversion of LF to CR LF");
        Cow::Owned(without_returns(text))
    };
    let mut search = Search { steps_left: STEPS_A_FILE + STEPS_A_BYTE * text.len() as u64, ambiguity: None };
    let mut bytes = Vec::with_capacity(text.len());
    let mut rest = &text[..];
    while !rest.is_empty() {
        let used = if let Some(chunk) = search.chunk(rest) {
            framing::write_chunk(&mut bytes, chunk.kind, &chunk.data);
            // The Adler-32 has the last word on pixels.
            if chunk.guesses > MOST_GUESSES_TO_CONFIRM && !chunk.kind.holds_pixels() {
                let doubt = "there were so many ways to restore its line ends that one may fit the CRC by chance";
                edits.unverified.push(format!("the values in {}: {doubt}", chunk.kind));
            }
            chunk.used
        } else {
            // Other damage is left to the later steps.
            let next = (1..rest.len()).find(|&next| heads(&rest[next..]).next().is_some()).unwrap_or(rest.len());
            bytes.extend_from_slice(&rest[..next]);
            next
        };
        rest = &rest[used..];
    }
    Some(Body { bytes: bytes.into(), ambiguity: search.ambiguity })
}

fn without_returns(bytes: &[u8]) -> Vec<u8> {
    let mut text = Vec::with_capacity(bytes.len());
    let mut start = 0;
    for index in memmem::find_iter(bytes, b"\r\n") {
        text.extend_from_slice(&bytes[start..index]);
        start = index + 1;
    }
    text.extend_from_slice(&bytes[start..]);
    text
}

/// What the length or CRC that `text` starts with may have been, and how many bytes of the text each reading takes.
fn integers(text: &[u8]) -> impl Iterator<Item = (u32, usize)> {
    // Each bit says whether one of the four bytes is a lost CR.
    (0..16).filter_map(|lost_returns| {
        let mut bytes = [b'\r'; 4];
        let mut used = 0;
        for (index, byte) in bytes.iter_mut().enumerate() {
            let next = *text.get(used)?;
            if lost_returns & (1 << index) == 0 {
                *byte = next;
                used += 1;
            } else if next != b'\n' {
                return None;
            }
        }
        Some((u32::from_be_bytes(bytes), used))
    })
}

#[derive(Clone, Copy)]
struct Head {
    length: usize,
    kind: ChunkType,
    data_start: usize,
}

/// What the length and type that `text` starts with may have been.
fn heads(text: &[u8]) -> impl Iterator<Item = Head> {
    integers(text).filter_map(|(length, used)| {
        let kind = ChunkType(*text[used..].first_chunk()?);
        let head = Head { length: length as usize, kind, data_start: used + 4 };
        // At most every second byte is a lost CR. Image data may also be cut short.
        let may_fit = head.length / 2 <= text.len() || kind.holds_pixels();
        (kind.is_letters() && may_fit).then_some(head)
    })
}

struct RestoredChunk {
    kind: ChunkType,
    data: Vec<u8>,
    /// How many bytes of the text it takes.
    used: usize,
    /// In how many ways its CRs could have been put back.
    guesses: u64,
}

struct Search {
    steps_left: u64,
    ambiguity: Option<String>,
}

/// What a CRC says of the LFs that lost a CR.
enum Answer {
    /// The offsets of those LFs.
    One(Vec<usize>),
    None,
    /// There are several answers, or too many ways to try.
    Ambiguous,
}

impl Search {
    fn spend(&mut self, steps: usize) -> bool {
        self.steps_left = self.steps_left.saturating_sub(steps as u64);
        self.steps_left > 0
    }

    /// The chunk that `text` starts with, if its length and CRC leave one answer.
    fn chunk(&mut self, text: &[u8]) -> Option<RestoredChunk> {
        heads(text).find_map(|head| self.chunk_with(head, text))
    }

    fn chunk_with(&mut self, Head { length, kind, data_start }: Head, text: &[u8]) -> Option<RestoredChunk> {
        let text = &text[data_start..];
        // The data's last byte may be the CR of an LF that starts the CRC.
        let reach = text.len().min(length.saturating_add(1));
        if !self.spend(reach) {
            self.ambiguity.get_or_insert_with(|| "there are too many ways to restore them".into());
            return None;
        }
        let line_feeds: Vec<_> = memchr_iter(b'\n', &text[..reach]).collect();
        let mut ambiguity = None;
        for lost in 0..=line_feeds.len().min(length) {
            let Some((data, after)) = text.split_at_checked(length - lost) else { continue };
            let places = &line_feeds[..line_feeds.partition_point(|&place| place <= data.len())];
            for (stored_crc, crc_bytes) in integers(after) {
                let next = &after[crc_bytes..];
                if lost > 0 && next.len() >= 8 && heads(next).next().is_none() {
                    continue;
                }
                match self.find_places(kind, data, places, lost, stored_crc) {
                    Answer::One(chosen) => {
                        let used = data_start + data.len() + crc_bytes;
                        let guesses = combinations(places.len(), lost);
                        return Some(RestoredChunk { kind, data: with_returns(data, &chosen), used, guesses });
                    }
                    Answer::Ambiguous => ambiguity = Some((lost, places.len())),
                    Answer::None => {}
                }
            }
        }
        if let Some((lost, places)) = ambiguity {
            let places = count(places as u64, "LF");
            let reason =
                format!("{lost} of the {places} in one {kind} had a CR before them, and its CRC can't say which");
            self.ambiguity.get_or_insert(reason);
        }
        None
    }

    /// Which `lost` of the `places` in `data` need a CR for the chunk to have `stored_crc`.
    fn find_places(&mut self, kind: ChunkType, data: &[u8], places: &[usize], lost: usize, stored_crc: u32) -> Answer {
        if lost > places.len() {
            return Answer::None;
        }
        if combinations(places.len(), lost) > crc::VALUES || !self.spend(data.len()) {
            return Answer::Ambiguous;
        }
        let difference = stored_crc ^ framing::crc(kind, data);
        if lost == 0 {
            return if difference == 0 { Answer::One(Vec::new()) } else { Answer::None };
        }
        // Each CR has an effect of its own on the CRC, which every later CR moves on by one byte. We try each choice
        // of all but the last, and look up the last by the effect that it must have.
        let effects = effects_of_returns(kind, data, places);
        let mut by_effect: Vec<_> = effects.iter().copied().zip(0..).collect();
        by_effect.sort_unstable();
        let mut answers = Vec::new();
        // Each CR so far, as an index into `places`, with the sum of the effects up to it.
        let mut chosen: Vec<(usize, u32)> = Vec::new();
        let mut next = 0;
        while answers.len() < 2 && self.spend(1) {
            let sum = chosen.last().map_or(0, |&(_, sum)| sum);
            let left = lost - chosen.len();
            if left > 1 && next + left <= places.len() {
                chosen.push((next, crc::step_forward(sum ^ effects[next])));
                next += 1;
                continue;
            }
            if left == 1 {
                let wanted = difference ^ sum;
                let from = by_effect.partition_point(|&entry| entry < (wanted, next));
                for &(_, last) in by_effect[from..].iter().take(2).filter(|&&(effect, _)| effect == wanted) {
                    let indices = chosen.iter().map(|&(index, _)| index).chain([last]);
                    answers.push(indices.map(|index| places[index]).collect());
                }
            }
            match chosen.pop() {
                Some((index, _)) => next = index + 1,
                None if answers.len() < 2 => return answers.pop().map_or(Answer::None, Answer::One),
                None => break,
            }
        }
        Answer::Ambiguous
    }
}

/// For each place, how a CR there alone would change the chunk's CRC.
fn effects_of_returns(kind: ChunkType, data: &[u8], places: &[usize]) -> Vec<u32> {
    let mut crc_so_far = crc32fast::hash(&kind.0);
    let mut summed = 0;
    let effect = |&place: &usize| {
        crc_so_far = crc::extend(crc_so_far, &data[summed..place]);
        summed = place;
        crc::advance(crc_so_far ^ crc::extend(crc_so_far, b"\r"), data.len() - place)
    };
    places.iter().map(effect).collect()
}

fn with_returns(data: &[u8], places: &[usize]) -> Vec<u8> {
    let mut restored = Vec::with_capacity(data.len() + places.len());
    let mut start = 0;
    for &place in places {
        restored.extend_from_slice(&data[start..place]);
        restored.push(b'\r');
        start = place;
    }
    restored.extend_from_slice(&data[start..]);
    restored
}

/// The ways to choose `chosen` of `all`, or `u64::MAX` if there are more than a CRC has values.
fn combinations(all: usize, chosen: usize) -> u64 {
    let mut ways = 1u64;
    for step in 0..chosen.min(all - chosen) {
        ways = ways.saturating_mul((all - step) as u64) / (step + 1) as u64;
        if ways > crc::VALUES {
            return u64::MAX;
        }
    }
    ways
}
