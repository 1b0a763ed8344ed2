//! The framing and the critical chunks.

use super::{Bug::*, Bugs, Result, number, require};

#[derive(Clone, Copy)]
pub struct Chunk<'a> {
    pub kind: &'a [u8],
    pub data: &'a [u8],
    pub is_after_data: bool,
}

#[derive(Default)]
pub struct File<'a> {
    pub width: usize,
    pub height: usize,
    pub depth: u8,
    pub colour: u8,
    pub is_interlaced: bool,
    pub palette: &'a [u8],
    pub transparency: &'a [u8],
    pub data: Vec<u8>,
    pub ancillary: Vec<Chunk<'a>>,
}

impl<'a> File<'a> {
    pub fn read(bytes: &'a [u8], bugs: &Bugs) -> Result<Self> {
        let mut rest = bytes.strip_prefix(b"\x89PNG\r\n\x1a\n").ok_or("no signature")?;
        let (b"IHDR", header) = next_chunk(&mut rest, bugs)? else { return Err("no header") };
        let mut file = Self::with_header(header, bugs)?;
        let mut is_after_data = false;
        loop {
            match next_chunk(&mut rest, bugs)? {
                (b"IEND", _) => return Ok(file),
                (b"PLTE", palette) => file.take_palette(palette, bugs)?,
                (b"IDAT", data) => {
                    require(!(bugs.has(RefusesEmptyIdat) && data.is_empty()), "empty data chunk")?;
                    if !(bugs.has(ReadsFirstIdatAlone) && is_after_data) {
                        file.data.extend(data);
                    }
                    is_after_data = true;
                }
                (kind, _) if kind[0] & 0x20 == 0 => require(bugs.has(IgnoresUnknownCritical), "unknown chunk")?,
                (kind, data) => file.take_ancillary(Chunk { kind, data, is_after_data }, bugs)?,
            }
        }
    }

    fn with_header(header: &[u8], bugs: &Bugs) -> Result<Self> {
        let &[.., depth, colour, 0, 0, interlacing] = header else { return Err("unknown method") };
        require(header.len() == 13, "wrong header length")?;
        let width = number(&header[if bugs.has(WidthInSixteenBits) { 2 } else { 0 }..4]);
        let height = number(&header[4..8]);
        require([width, height].iter().all(|side| (1..1 << 31).contains(side)), "illegal size")?;
        let is_legal = matches!((colour, depth), (0 | 3, 1 | 2 | 4) | (0 | 2 | 3 | 4 | 6, 8) | (0 | 2 | 4 | 6, 16));
        require(is_legal, "illegal format")?;
        require(interlacing < 2 || bugs.has(AcceptsAnyInterlaceMethod), "unknown interlacing")?;
        Ok(Self { width, height, depth, colour, is_interlaced: interlacing == 1, ..Self::default() })
    }

    fn take_palette(&mut self, palette: &'a [u8], bugs: &Bugs) -> Result<()> {
        require(self.colour == 3 || !bugs.has(RefusesSuggestedPalette), "needless palette")?;
        let most_entries = if bugs.has(RefusesFullPalette) { 255 } else { 256 };
        require(palette.len() % 3 == 0 && palette.len() / 3 <= most_entries, "wrong palette length")?;
        self.palette = palette;
        Ok(())
    }

    fn take_ancillary(&mut self, chunk: Chunk<'a>, bugs: &Bugs) -> Result<()> {
        let is_of_animation = matches!(chunk.kind, b"acTL" | b"fcTL" | b"fdAT");
        let is_private = chunk.kind[1] & 0x20 != 0 && !is_of_animation;
        require(!(bugs.has(RefusesUnknownAncillary) && is_private), "unknown chunk")?;
        require(!(bugs.has(RefusesChunkAfterData) && chunk.is_after_data && !is_of_animation), "late chunk")?;
        if chunk.kind == b"tRNS" && !bugs.has(IgnoresTrns) {
            self.transparency = chunk.data;
        }
        self.ancillary.push(chunk);
        Ok(())
    }

    pub fn channels(&self) -> usize {
        [1, 0, 3, 1, 2, 0, 4][usize::from(self.colour)]
    }
}

fn next_chunk<'a>(rest: &mut &'a [u8], bugs: &Bugs) -> Result<(&'a [u8], &'a [u8])> {
    let length = number(rest.get(..4).ok_or("cut short")?);
    let (chunk, after) = rest.split_at_checked(12 + length).ok_or("cut short")?;
    require(!(bugs.has(RefusesLargeChunk) && length > 0xffff), "chunk too long")?;
    let (content, crc) = chunk[4..].split_at(4 + length);
    require(crc32fast::hash(content) as usize == number(crc), "wrong checksum")?;
    *rest = after;
    Ok(content.split_at(4))
}
