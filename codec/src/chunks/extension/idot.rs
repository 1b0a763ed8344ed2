//! Apple's iDOT, an index for decoding in parallel: a count, and for each segment of the image its first row, its
//! number of rows, and the distance from the start of iDOT to the IDAT that begins it. All have four bytes.
//!
//! Only the distances are checked. They go stale when an editor keeps the chunk and moves or recompresses the data.

use crate::{
    ChunkType, Rule,
    datastream::framing::Head,
    findings::{At, Findings},
};

const COUNT_BYTES: usize = 4;
const SEGMENT_BYTES: usize = 12;
/// Real files have two.
const MOST_SEGMENTS: usize = 1024;

#[derive(Default)]
pub(crate) struct Segments {
    /// The file's first iDOT.
    at: Option<At>,
    /// The number of each segment whose IDAT has not come, and where it should start.
    awaited: Vec<(usize, u64)>,
}

impl Segments {
    pub const TYPE: ChunkType = ChunkType(*b"iDOT");

    pub fn read(&mut self, head: Head, data: &[u8], findings: &mut Findings) {
        if self.at.is_some() {
            return;
        }
        self.at = Some(head.at);
        let number = |bytes: &[u8]| bytes.last_chunk().map(|&bytes| u64::from(u32::from_be_bytes(bytes)));
        let count = data.get(..COUNT_BYTES).and_then(number).unwrap_or(0);
        let length = COUNT_BYTES as u64 + count * SEGMENT_BYTES as u64;
        let message = || format!("length is {}; a count of {count} and its segments take {length}", head.length);
        if findings.require(u64::from(head.length) == length, Rule::IdotOffsets, head.at, message) {
            let distances = data[COUNT_BYTES..].chunks_exact(SEGMENT_BYTES).take(MOST_SEGMENTS).filter_map(number);
            self.awaited = (1..).zip(distances.map(|distance| head.at.offset + distance)).collect();
        }
    }

    pub fn see(&mut self, head: Head, findings: &mut Findings) {
        if head.kind == ChunkType::IDAT {
            self.awaited.retain(|&(_, offset)| offset != head.at.offset);
        }
        if let (ChunkType::IEND, Some(at), Some((segment, offset))) = (head.kind, self.at, self.awaited.first()) {
            findings.add(Rule::IdotOffsets, at, || {
                format!("segment {segment} is said to start at byte {offset}, where no IDAT does; drop the stale iDOT")
            });
        }
    }
}
