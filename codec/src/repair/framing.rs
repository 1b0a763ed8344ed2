//! Finds a damaged file's chunks, in time that is linear in its size.

use super::{
    crc::RangeCrcs,
    edits::{Edits, Result, Unrepairable},
    found::{FRAMING_BYTES, FoundChunk, Integrity},
};
use crate::{ChunkType, Limit, fields::MAX_INTEGER};

/// A chunk's length and type.
const HEAD_BYTES: usize = 8;
const IEND_CRC: u32 = 0xae42_6082;
/// What a chunk costs in memory besides its data, in the lists of the steps. It counts against [`Limit::Decoded`].
const BYTES_A_CHUNK: u64 = 256;
/// How often the search for a chunk's true length may go past the start of what looks like another chunk. It has to
/// if the chunk holds a PNG of its own, but each such search may read the whole file.
const LONG_SEARCHES: u32 = 4;

pub(super) struct Framed<'a> {
    /// What stands before IEND.
    pub chunks: Vec<FoundChunk>,
    /// What follows IEND, if the file has one.
    pub trailer: Option<&'a [u8]>,
}

/// `body` is what follows the signature.
pub(super) fn read<'a>(body: &'a [u8], edits: &mut Edits) -> Result<Framed<'a>> {
    let crcs = RangeCrcs::new(body);
    let mut scanner = Scanner { body, crcs, chunks: Vec::new(), next_start: 0, long_searches: LONG_SEARCHES };
    let mut start = 0;
    while start < body.len() {
        if let Some(end) = scanner.iend_at(start, edits) {
            return Ok(Framed { chunks: scanner.chunks, trailer: Some(&body[end..]) });
        }
        start = scanner.take(start, edits);
        if scanner.chunks.len() as u64 * BYTES_A_CHUNK > edits.options.limits.decoded {
            return Err(Unrepairable::Limit(Limit::Decoded));
        }
    }
    Ok(Framed { chunks: scanner.chunks, trailer: None })
}

/// Eight bytes, taken as the length and type of a chunk.
#[derive(Clone, Copy)]
struct Head {
    start: usize,
    length: usize,
    kind: ChunkType,
}

impl Head {
    fn data_start(self) -> usize {
        self.start + HEAD_BYTES
    }

    fn data_end(self) -> usize {
        self.data_start().saturating_add(self.length)
    }

    fn end(self) -> usize {
        self.data_end().saturating_add(4)
    }

    /// The same chunk with another length.
    fn ending_at(self, end: usize) -> Self {
        Self { length: end - self.start - FRAMING_BYTES, ..self }
    }
}

struct Scanner<'a> {
    body: &'a [u8],
    crcs: RangeCrcs<'a>,
    chunks: Vec<FoundChunk>,
    /// The last answer of [`Self::next_sure_start`], so that no byte is searched twice.
    next_start: usize,
    long_searches: u32,
}

impl Scanner<'_> {
    fn integer(&self, offset: usize) -> Option<u32> {
        Some(u32::from_be_bytes(*self.body.get(offset..)?.first_chunk()?))
    }

    fn head(&self, start: usize) -> Option<Head> {
        let length = self.integer(start)? as usize;
        Some(Head { start, length, kind: ChunkType(self.integer(start + 4)?.to_be_bytes()) })
    }

    fn is_sound(&self, head: Head) -> bool {
        self.integer(head.data_end()).is_some_and(|stored| stored == self.crcs.of(head.start + 4..head.data_end()))
    }

    /// Whether a chunk may end here: what follows looks like another, or is too short to tell.
    fn is_boundary(&self, offset: usize) -> bool {
        match self.head(offset) {
            Some(head) => head.kind.is_letters() && (head.end() <= self.body.len() || head.kind.is_known()),
            None => offset <= self.body.len(),
        }
    }

    /// The first offset after `start` at which chance can't explain the look of a chunk, or else the end of the file.
    fn next_sure_start(&mut self, start: usize) -> usize {
        if self.next_start <= start {
            let is_sure = |head: Head| {
                head.data_end() <= self.body.len()
                    && head.kind.is_letters()
                    && (head.kind.is_known() || self.is_sound(head))
            };
            let next = (start + 1..self.body.len()).find(|&offset| self.head(offset).is_some_and(is_sure));
            self.next_start = next.unwrap_or(self.body.len());
        }
        self.next_start
    }

    /// Where IEND ends, if it starts here. It has only one right form, so its type or the rest of it is enough to know it by.
    fn iend_at(&self, start: usize, edits: &mut Edits) -> Option<usize> {
        let head = self.head(start)?;
        let has_its_length_and_crc = head.length == 0 && self.integer(head.data_end()) == Some(IEND_CRC);
        if head.kind != ChunkType::IEND && !has_its_length_and_crc {
            return None;
        }
        if !self.is_sound(head) {
            edits.note("rewrote IEND, which was cut short or damaged");
            return Some(self.body.len().min(start + FRAMING_BYTES));
        }
        if head.length > 0 {
            edits.note("emptied IEND");
        }
        Some(head.end())
    }

    /// Takes the chunk that starts here, or the bytes that make none. Returns where the next starts.
    fn take(&mut self, start: usize, edits: &mut Edits) -> usize {
        let Some(head) = self.head(start) else { return self.take_unreadable(start, self.body.len()) };
        if self.is_sound(head) {
            return self.take_chunk(head, Integrity::Confirmed);
        }
        let next_start = self.next_sure_start(start);
        // The length is borne out if the chunk ends at a boundary and swallows no other, but for a PNG of its own.
        let holds_png = self.head(next_start).is_some_and(|inner| inner.kind == ChunkType::IHDR);
        let is_length_plausible = self.is_boundary(head.end()) && (head.end() <= next_start || holds_png);
        let furthest_end = if is_length_plausible {
            head.end()
        } else if self.long_searches > 0 {
            self.long_searches -= 1;
            self.body.len()
        } else {
            next_start
        };
        if let Some(corrected) = self.length_by_crc(head, furthest_end) {
            let Head { kind, length, .. } = corrected;
            edits.note(format!("corrected the length of {kind} to {length}, which its CRC confirms"));
            return self.take_chunk(corrected, Integrity::Confirmed);
        }
        if is_length_plausible {
            return self.take_damaged(head);
        }
        if next_start == self.body.len() && head.end() > next_start {
            return self.take_cut(head);
        }
        // Bytes were lost, added or garbled. Pixels are worth keeping, since their Adler-32 will tell.
        if !head.kind.holds_pixels() || next_start < start + FRAMING_BYTES {
            return self.take_unreadable(start, next_start);
        }
        let has_room_for_another = head.end().saturating_add(FRAMING_BYTES) <= next_start;
        self.take_damaged(if has_room_for_another { head } else { head.ending_at(next_start) })
    }

    /// The chunk with the length at which its data is followed by its CRC, and then by a type or by the file's end.
    /// The next chunk's length may be wrong too.
    fn length_by_crc(&self, head: Head, furthest_end: usize) -> Option<Head> {
        let shortest_end = head.start + FRAMING_BYTES;
        let ends = shortest_end..=furthest_end.min(shortest_end.saturating_add(MAX_INTEGER as usize));
        ends.filter(|&end| self.head(end).is_none_or(|next| next.kind.is_letters()))
            .map(|end| head.ending_at(end))
            .find(|&head| self.is_sound(head))
    }

    fn take_chunk(&mut self, head: Head, integrity: Integrity) -> usize {
        let data = self.body[head.data_start()..head.data_end().min(self.body.len())].to_vec();
        self.chunks.push(FoundChunk { kind: head.kind, data, integrity });
        head.end()
    }

    fn take_damaged(&mut self, head: Head) -> usize {
        let stored_crc = self.integer(head.data_end()).unwrap_or_default();
        self.take_chunk(head, Integrity::WrongCrc(stored_crc))
    }

    /// Takes the chunk in which the file ends.
    fn take_cut(&mut self, head: Head) -> usize {
        let Some(stored_crc) = self.body.get(head.data_end()..) else {
            // The stream is checked later, and shows whether every row is there.
            return match head.kind.holds_pixels() {
                true => self.take_chunk(head, Integrity::NoCrc),
                false => self.take_unreadable(head.start, self.body.len()),
            };
        };
        // What there is of the CRC has to be right.
        if self.crcs.of(head.start + 4..head.data_end()).to_be_bytes().starts_with(stored_crc) {
            self.take_chunk(head, Integrity::NoCrc)
        } else if head.kind.holds_pixels() {
            self.take_damaged(head)
        } else {
            self.take_unreadable(head.start, self.body.len())
        }
    }

    fn take_unreadable(&mut self, start: usize, end: usize) -> usize {
        let head = self.head(start).filter(|head| head.data_start() <= end && head.length <= MAX_INTEGER as usize);
        let kind = head.map_or(ChunkType([0; 4]), |head| head.kind);
        self.chunks.push(FoundChunk { kind, data: self.body[start..end].to_vec(), integrity: Integrity::Unreadable });
        end
    }
}
