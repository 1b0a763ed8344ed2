//! zlib and deflate, a bit at a time.

use crate::{Bug, Result, require};

const CODE_LENGTH_ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const END_OF_BLOCK: usize = 256;

/// A Huffman code: for each length, its symbols in order.
struct Code([Vec<usize>; 16]);

impl Code {
    fn new(lengths: &[usize]) -> Self {
        let mut code = Self(Default::default());
        for (symbol, &length) in lengths.iter().enumerate() {
            code.0[length].push(symbol);
        }
        code
    }
}

struct Inflater<'a> {
    stream: &'a [u8],
    bits_read: usize,
    out: Vec<u8>,
    wanted: usize,
}

/// Stops soon after it has the bytes that are wanted.
pub fn inflate(stream: &[u8], wanted: usize) -> Result<Vec<u8>> {
    let &[method, flags, ..] = stream else { return Err("no stream".into()) };
    require(method & 15 == 8 || Bug::AcceptsAnyZlibMethod.on(), "unknown zlib method")?;
    require(method >> 4 == 7 || !Bug::RefusesSmallWindow.on(), "unknown window")?;
    require(flags & 0x20 == 0, "preset dictionary")?;
    let mut inflater = Inflater { stream, bits_read: 16, out: Vec::new(), wanted };
    while inflater.out.len() < wanted {
        let is_last = inflater.bits(1)? == 1;
        match inflater.bits(2)? {
            0 => inflater.stored_block()?,
            1 => inflater.fixed_block()?,
            2 => inflater.dynamic_block()?,
            _ => return Err("unknown block type".into()),
        }
        if is_last || Bug::StopsAfterFirstBlock.on() {
            break;
        }
    }
    require(inflater.out.len() >= wanted, "too little data")?;
    Ok(inflater.out)
}

impl Inflater<'_> {
    fn bits(&mut self, count: usize) -> Result<usize> {
        let mut value = 0;
        for place in 0..count {
            let byte = self.stream.get(self.bits_read / 8).ok_or("the stream ends early")?;
            value |= usize::from(byte >> (self.bits_read % 8) & 1) << place;
            self.bits_read += 1;
        }
        Ok(value)
    }

    fn symbol(&mut self, code: &Code) -> Result<usize> {
        let longest = if Bug::RefusesLongCodes.on() { 9 } else { 15 };
        let mut rank = 0;
        for symbols in &code.0[1..=longest] {
            rank = 2 * rank + self.bits(1)?;
            match symbols.get(rank) {
                Some(&symbol) => return Ok(symbol),
                None => rank -= symbols.len(),
            }
        }
        Err("bad code".into())
    }

    fn stored_block(&mut self) -> Result<()> {
        self.bits_read = self.bits_read.next_multiple_of(8);
        let length = self.bits(16)?;
        require(self.bits(16)? == length ^ 0xffff, "bad stored length")?;
        require(length > 0 || !Bug::RefusesEmptyStoredBlock.on(), "bad stored length")?;
        let length = if Bug::StoredLengthInOneByte.on() { length % 256 } else { length };
        let start = self.bits_read / 8;
        self.out.extend(self.stream.get(start..start + length).ok_or("the stream ends early")?);
        self.bits_read += 8 * length;
        Ok(())
    }

    fn fixed_block(&mut self) -> Result<()> {
        let lengths = [&[8; 144][..], &[9; 112], &[7; 24], &[8; 8]].concat();
        self.symbols(&Code::new(&lengths), &Code::new(&[5; 30]))
    }

    fn dynamic_block(&mut self) -> Result<()> {
        let [literals, distances, given] = [257 + self.bits(5)?, 1 + self.bits(5)?, 4 + self.bits(4)?];
        let mut code_lengths = [0; 19];
        for &symbol in &CODE_LENGTH_ORDER[..given] {
            code_lengths[symbol] = self.bits(3)?;
        }
        let code = Code::new(&code_lengths);
        let mut lengths = Vec::new();
        while lengths.len() < literals + distances {
            let (length, times) = match self.symbol(&code)? {
                16 => (*lengths.last().ok_or("nothing to repeat")?, 3 + self.bits(2)?),
                17 => (0, 3 + self.bits(3)?),
                18 => (0, 11 + self.bits(7)?),
                length => (length, 1),
            };
            let crosses = lengths.len() < literals && lengths.len() + times > literals;
            require(!(crosses && Bug::RefusesRunAcrossTables.on()), "too many lengths")?;
            lengths.extend(vec![length; times]);
        }
        self.symbols(&Code::new(&lengths[..literals]), &Code::new(&lengths[literals..]))
    }

    fn symbols(&mut self, literals: &Code, distances: &Code) -> Result<()> {
        while self.out.len() < self.wanted {
            match self.symbol(literals)? {
                literal @ ..END_OF_BLOCK => self.out.push(literal as u8),
                END_OF_BLOCK => break,
                symbol => {
                    let length = self.length(symbol - END_OF_BLOCK - 1)?;
                    let symbol = self.symbol(distances)?;
                    let distance = self.distance(symbol)?;
                    self.copy(length, distance)?;
                }
            }
        }
        Ok(())
    }

    fn length(&mut self, rank: usize) -> Result<usize> {
        match rank {
            ..8 => Ok(3 + rank),
            8..28 => Ok(3 + ((4 + rank % 4) << (rank / 4 - 1)) + self.bits(rank / 4 - 1)?),
            28 => Ok(if Bug::LongestCopyTooShort.on() { 257 } else { 258 }),
            _ => Err("bad length".into()),
        }
    }

    fn distance(&mut self, rank: usize) -> Result<usize> {
        let least = if rank >= 20 && Bug::FarDistancesOffByOne.on() { 0 } else { 1 };
        match rank {
            ..4 => Ok(least + rank),
            4..30 => Ok(least + ((2 + rank % 2) << (rank / 2 - 1)) + self.bits(rank / 2 - 1)?),
            _ => Err("bad distance".into()),
        }
    }

    fn copy(&mut self, length: usize, distance: usize) -> Result<()> {
        let start = self.out.len().checked_sub(distance).ok_or("bad distance")?;
        for at in 0..length {
            let is_unwritten = at >= distance && Bug::CopiesWithoutOverlap.on();
            self.out.push(if is_unwritten { 0 } else { self.out[start + at] });
        }
        Ok(())
    }
}
