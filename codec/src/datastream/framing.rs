//! #5Chunk-layout and #5CRC-algorithm: length, type, data, CRC.

use super::{Input, trailer::Trailer};
use crate::{
    ChunkType, Rule,
    fields::MAX_INTEGER,
    findings::{At, Findings},
};
use std::io;

/// The eight bytes that start a chunk, and where they are.
#[derive(Clone, Copy)]
pub(crate) struct Head {
    pub at: At,
    pub kind: ChunkType,
    pub length: u32,
}

impl Head {
    pub fn new(offset: u64, kind: [u8; 4], length: [u8; 4]) -> Self {
        let kind = ChunkType(kind);
        Self { at: At { offset, chunk: Some(kind) }, kind, length: u32::from_be_bytes(length) }
    }

    fn crc_at(&self) -> At {
        self.at.plus(8 + u64::from(self.length))
    }

    /// Where the next chunk starts.
    pub fn end(&self) -> u64 {
        self.crc_at().offset + 4
    }

    pub fn check_length(&self, findings: &mut Findings) -> bool {
        let message = || format!("length is {}; allowed: 0 to {MAX_INTEGER}", self.length);
        findings.require(self.length <= MAX_INTEGER, Rule::ChunkLengthRange, self.at, message)
    }

    pub fn report_cut(&self, read: u64, findings: &mut Findings) {
        findings.add(Rule::ChunkComplete, self.at, || {
            if read == self.length.into() {
                "the file ends before the end of the chunk's CRC".into()
            } else {
                format!("the file ends after {read} of the chunk's {} data bytes", self.length)
            }
        });
    }
}

/// The chunk that ends a file, with the rules that it is there and that nothing follows it.
pub(crate) struct LastChunk {
    pub name: &'static str,
    pub required: Rule,
    pub last: Rule,
}

impl LastChunk {
    /// The two fields that start the next chunk. At the end of the file, reports that the last chunk never came.
    pub fn read_start(&self, input: &mut Input, findings: &mut Findings) -> io::Result<Option<[[u8; 4]; 2]>> {
        let at = At::file(input.offset);
        if let Some([a, b, c, d, e, f, g, h]) = input.array()? {
            return Ok(Some([[a, b, c, d], [e, f, g, h]]));
        }
        match input.peek(8)?.len() {
            0 => findings.add(self.required, at, || format!("the file ends with no {} chunk", self.name)),
            left => findings.add(Rule::ChunkComplete, at, || format!("the file ends {left} bytes into a chunk")),
        }
        Ok(None)
    }

    /// Checks that the file ends here.
    pub fn check_end(&self, input: &mut Input, findings: &mut Findings) -> io::Result<()> {
        let at = At::file(input.offset);
        if let Some(trailer) = Trailer::read(input)? {
            findings.add(self.last, at, || trailer.describe(self.name));
        }
        Ok(())
    }
}

/// How a chunk's data turned out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Body {
    Intact,
    Damaged { stored: u32, computed: u32 },
    Cut { read: u64 },
}

impl Body {
    pub fn is_intact(self) -> bool {
        self == Self::Intact
    }

    pub fn check(self, head: Head, findings: &mut Findings) {
        match self {
            Self::Intact => {}
            Self::Damaged { stored, computed } => {
                let message = || format!("CRC is {stored:08x}; the type and data give {computed:08x}");
                findings.add(Rule::ChunkCrc, head.crc_at(), message);
            }
            Self::Cut { read } => head.report_cut(read, findings),
        }
    }
}

/// Passes a chunk's data to `sink` in pieces, each with its offset, then reads its CRC.
pub(crate) fn read_body(input: &mut Input, head: Head, mut sink: impl FnMut(&[u8], u64)) -> io::Result<Body> {
    let mut crc = crc32fast::Hasher::new();
    crc.update(&head.kind.0);
    let read = input.stream(head.length.into(), |piece, offset| {
        crc.update(piece);
        sink(piece, offset);
    })?;
    let computed = crc.finalize();
    Ok(match input.array()?.map(u32::from_be_bytes) {
        None => Body::Cut { read },
        Some(stored) if stored == computed => Body::Intact,
        Some(stored) => Body::Damaged { stored, computed },
    })
}

pub(crate) fn crc(kind: ChunkType, data: &[u8]) -> u32 {
    let mut crc = crc32fast::Hasher::new();
    crc.update(&kind.0);
    crc.update(data);
    crc.finalize()
}

pub(crate) fn write_chunk(file: &mut Vec<u8>, kind: ChunkType, data: &[u8]) {
    write_chunk_with_crc(file, kind, data, crc(kind, data));
}

pub(crate) fn write_chunk_with_crc(file: &mut Vec<u8>, kind: ChunkType, data: &[u8], crc: u32) {
    file.extend((data.len() as u32).to_be_bytes());
    file.extend(kind.0);
    file.extend(data);
    file.extend(crc.to_be_bytes());
}

#[cfg(test)]
mod tests {
    use super::*;

    fn body(mut bytes: &[u8], length: u32) -> Body {
        let head = Head::new(8, *b"IEND", length.to_be_bytes());
        read_body(&mut Input::new(&mut bytes, &mut [0; 16]), head, |_, _| {}).unwrap()
    }

    #[test]
    fn a_body_is_intact_damaged_or_cut() {
        assert_eq!(body(b"\xae\x42\x60\x82", 0), Body::Intact);
        assert_eq!(body(b"\xae\x42\x60\x83", 0), Body::Damaged { stored: 0xae42_6083, computed: 0xae42_6082 });
        assert_eq!(body(b"\xae\x42\x60", 0), Body::Cut { read: 0 });
        assert_eq!(body(b"abcde", 9), Body::Cut { read: 5 });
    }
}
