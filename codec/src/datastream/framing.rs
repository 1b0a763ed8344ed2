//! #5Chunk-layout and #5CRC-algorithm: length, type, data, CRC.

use super::{ChunkType, Input};
use crate::{
    Rule,
    fields::MAX_INTEGER,
    findings::{At, Findings, quote},
};
use std::io;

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

    pub fn check_length(&self, findings: &mut Findings) -> bool {
        let message = || format!("length is {}; allowed: 0 to {MAX_INTEGER}", self.length);
        findings.require(self.length <= MAX_INTEGER, Rule::ChunkLengthRange, self.at, message)
    }

    pub fn report_cut(&self, read: u64, findings: &mut Findings) {
        let message = || match u64::from(self.length) - read {
            0 => "the file ends before the end of the chunk's CRC".into(),
            _ => format!("the file ends after {read} of the chunk's {} data bytes", self.length),
        };
        findings.add(Rule::ChunkComplete, self.at, message);
    }
}

/// The eight bytes that start a chunk. At the end of the file, reports that the chunk `last` never came.
pub(crate) fn read_start(
    input: &mut Input,
    (last, rule): (&str, Rule),
    findings: &mut Findings,
) -> io::Result<Option<[[u8; 4]; 2]>> {
    let at = At::file(input.offset);
    if let Some([a, b, c, d, e, f, g, h]) = input.array()? {
        return Ok(Some([[a, b, c, d], [e, f, g, h]]));
    }
    match input.peek(8)?.len() {
        0 => findings.add(rule, at, || format!("the file ends with no {last} chunk")),
        left => findings.add(Rule::ChunkComplete, at, || format!("the file ends {left} bytes into a chunk")),
    }
    Ok(None)
}

/// Checks that the file ends here.
pub(crate) fn read_end(input: &mut Input, (last, rule): (&str, Rule), findings: &mut Findings) -> io::Result<()> {
    let at = At::file(input.offset);
    let rest = input.peek(16)?;
    findings.require(rest.is_empty(), rule, at, || format!("data after {last}, starting with {}", quote(rest)));
    Ok(())
}

/// How a chunk's data turned out.
pub(super) enum Body {
    Intact,
    Damaged { stored: u32, computed: u32 },
    Cut { read: u64 },
}

/// Passes a chunk's data to `sink`, then reads its CRC.
pub(super) fn read_body(input: &mut Input, head: Head, mut sink: impl FnMut(&[u8], u64)) -> io::Result<Body> {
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

pub(crate) fn write_chunk(file: &mut Vec<u8>, kind: ChunkType, data: &[u8]) {
    file.extend((data.len() as u32).to_be_bytes());
    let start = file.len();
    file.extend(kind.0);
    file.extend(data);
    file.extend(crc32fast::hash(&file[start..]).to_be_bytes());
}
