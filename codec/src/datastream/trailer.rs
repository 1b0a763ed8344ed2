//! What follows the last chunk: padding, more chunks, another file, or what is left of a file that was overwritten.

use super::{Input, signature};
use crate::{ChunkType, findings::quote};
use memchr::memmem;
use std::io;

/// How much is read. An input without end must not hold up the check.
const MOST_BYTES: u64 = 64 << 20;
/// How much of the start is kept to name its format. Markup may have a prologue before its first telling tag.
const START_BYTES: usize = 256;
const IEND: &[u8] = b"\0\0\0\0IEND\xae\x42\x60\x82";
/// An old tail that is no longer than IEND, a CRC and an Adler-32 holds no pixel.
const EMPTY_TAIL: u64 = 12 + 4 + 4;

#[derive(Debug, PartialEq)]
enum Kind {
    Padding,
    Chunks(ChunkType),
    File(&'static str),
    /// A program wrote a smaller file over a larger one, and didn't cut off the rest.
    OldTail,
    Other,
}

pub(super) struct Trailer {
    start: Vec<u8>,
    length: u64,
    /// The latest piece, after the end of the one before it, so that a match across the two is found.
    recent: Vec<u8>,
    is_padding: bool,
    has_signature: bool,
    /// Whether an IDAT, and whether an IEND, comes before any signature.
    has_image_data: bool,
    has_end: bool,
}

impl Trailer {
    /// `None` if the file ends here.
    pub fn read(input: &mut Input) -> io::Result<Option<Self>> {
        let start = input.peek(START_BYTES)?.to_vec();
        if start.is_empty() {
            return Ok(None);
        }
        let mut trailer = Self {
            start,
            length: 0,
            recent: Vec::new(),
            is_padding: true,
            has_signature: false,
            has_image_data: false,
            has_end: false,
        };
        input.stream(MOST_BYTES, |piece, _| trailer.see(piece))?;
        Ok(Some(trailer))
    }

    fn see(&mut self, piece: &[u8]) {
        self.length += piece.len() as u64;
        // Fillers, blanks, and the end-of-file mark of DOS.
        let is_filler = |byte: &u8| matches!(byte, 0 | 0xff | 0x1a) || byte.is_ascii_whitespace();
        self.is_padding = self.is_padding && piece.iter().all(is_filler);
        if self.has_signature {
            return;
        }
        self.recent.drain(..self.recent.len().saturating_sub(IEND.len() - 1));
        self.recent.extend_from_slice(piece);
        let signature = memmem::find(&self.recent, signature::SIGNATURE);
        let before = &self.recent[..signature.unwrap_or(self.recent.len())];
        self.has_signature = signature.is_some();
        self.has_image_data |= memmem::find(before, &ChunkType::IDAT.0).is_some();
        let offset = self.length - self.recent.len() as u64;
        self.has_end |=
            memmem::rfind(before, IEND).is_some_and(|start| offset + (start + IEND.len()) as u64 > EMPTY_TAIL);
    }

    /// The type of the chunk that the trailer starts with, if it looks like one.
    fn first_chunk(&self) -> Option<ChunkType> {
        let (length, rest) = self.start.split_first_chunk()?;
        let kind = ChunkType(*rest.first_chunk()?);
        (kind.is_letters() && u64::from(u32::from_be_bytes(*length)) + 12 <= self.length).then_some(kind)
    }

    fn kind(&self) -> Kind {
        if self.is_padding {
            return Kind::Padding;
        }
        let first_chunk = self.first_chunk();
        if self.has_end && (self.has_image_data || first_chunk.is_none()) {
            return Kind::OldTail;
        }
        match (first_chunk, signature::format_of(&self.start)) {
            (Some(kind), _) => Kind::Chunks(kind),
            (None, Some(format)) => Kind::File(format),
            (None, None) => Kind::Other,
        }
    }

    /// `last` names the chunk that ends a file.
    pub fn describe(&self, last: &str) -> String {
        let amount = match self.length {
            1 => "1 byte".into(),
            MOST_BYTES => format!("{MOST_BYTES} or more bytes"),
            length => format!("{length} bytes"),
        };
        let data = format!("{amount} of data after {last}");
        let start = quote(&self.start[..self.start.len().min(16)]);
        match self.kind() {
            Kind::Padding => format!("the file ends in padding: {data}, starting with {start}"),
            Kind::Chunks(kind) => format!("a chunk stands where decoders don't look: {data}, starting with {kind}"),
            Kind::File(format) => format!("another file is appended: {data}, starting with {format}"),
            Kind::OldTail => format!(
                "this may leak what was cropped away or painted over: {data} are the tail of an older and larger image"
            ),
            Kind::Other if self.has_signature => format!("another file is appended: {data}, with a PNG inside"),
            Kind::Other => format!("the file holds more than its image: {data}, starting with {start}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kind(parts: &[&[u8]]) -> Kind {
        let bytes = parts.concat();
        Trailer::read(&mut Input::new(&mut &bytes[..], &mut [0; 256])).unwrap().unwrap().kind()
    }

    #[test]
    fn each_kind_is_told_from_the_others() {
        let noise: Vec<u8> = (0..999u32).map(|index| (index * index + 131) as u8).collect();
        let text = b"\0\0\0\x03tEXta\0bCRC!";
        assert_eq!(kind(&[&[0; 999], b"\r\n"]), Kind::Padding);
        assert_eq!(kind(&[&noise]), Kind::Other);
        assert_eq!(kind(&[&noise, IEND]), Kind::OldTail);
        assert_eq!(kind(&[b"BM", &noise, IEND, b"\0"]), Kind::OldTail);
        assert_eq!(kind(&[b"\0\0\x03\xe7IDAT", &noise, b"CRC!", IEND]), Kind::OldTail);
        assert_eq!(kind(&[b"\x83\x01RC!", IEND]), Kind::Other);
        assert_eq!(kind(&[IEND]), Kind::Chunks(ChunkType::IEND));
        assert_eq!(kind(&[text, IEND]), Kind::Chunks(ChunkType(*b"tEXt")));
        assert_eq!(kind(&[signature::SIGNATURE, b"IDAT", &noise, IEND]), Kind::File("a PNG image"));
        assert_eq!(kind(&[b"PK\x03\x04", &noise, signature::SIGNATURE, IEND]), Kind::File("a ZIP archive"));
    }

    #[test]
    fn an_end_is_seen_across_two_pieces() {
        for length in 240..260 {
            assert_eq!(kind(&[&vec![0x83; length], IEND]), Kind::OldTail, "{length}");
        }
    }

    #[test]
    fn an_input_without_end_is_not_read_to_it() {
        let trailer = Trailer::read(&mut Input::new(&mut io::repeat(0), &mut [0; 4096])).unwrap().unwrap();
        assert_eq!(trailer.length, MOST_BYTES);
    }
}
