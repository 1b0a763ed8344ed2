//! RFC 1951 3.2.3 to 3.2.5: blocks, literals and copies, read for clarity rather than speed.

use super::{
    bits::Bits,
    code_lengths::{Codes, END_OF_BLOCK},
    stop::{Remarks, Stop, require},
};
use crate::{
    Edition, Report, Rule,
    findings::{At, Findings},
};

pub(super) const LARGEST_WINDOW: usize = 32768;

enum State {
    BlockStart,
    Stored { left: usize },
    Fixed,
    Dynamic(Codes),
    Ended,
}

/// How far the input so far has taken a stream.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    Running,
    Ended,
    Failed,
}

pub(super) struct ClauseReader {
    state: State,
    is_final_block: bool,
    fixed: Option<Codes>,
    window: usize,
    /// Input that no whole step has used yet, and the bit in it where the next step starts.
    pending: Vec<u8>,
    position: usize,
    /// The window, then from `delivered` on the bytes that the sink hasn't had.
    output: Vec<u8>,
    delivered: usize,
}

impl ClauseReader {
    pub fn new(window: usize) -> Self {
        Self {
            state: State::BlockStart,
            is_final_block: false,
            fixed: None,
            window,
            pending: Vec::new(),
            position: 0,
            output: Vec::new(),
            delivered: 0,
        }
    }

    /// The input after the end of the stream.
    pub fn unused(&self) -> &[u8] {
        &self.pending
    }

    /// Reads as many whole steps as the input has. `end` is where the input ends in the file.
    pub fn push(
        &mut self,
        input: &[u8],
        end: At,
        sink: &mut dyn FnMut(&[u8]) -> bool,
        findings: &mut Findings,
    ) -> Progress {
        let mut pending = std::mem::take(&mut self.pending);
        pending.extend_from_slice(input);
        let mut bits = Bits { data: &pending, position: self.position };
        let mut remarks = Vec::new();
        let progress = loop {
            let step = self.step(&mut bits, &mut remarks);
            if matches!(step, Err(Stop::NeedsInput)) {
                break Progress::Running;
            }
            self.position = bits.position;
            // A finding points at the byte that holds the last bit read.
            let at = end.minus((pending.len() + 1 - bits.position.div_ceil(8)) as u64);
            if let Err(Stop::Broken(rule, message)) = step {
                findings.add(rule, at, || message);
                break Progress::Failed;
            }
            while let Some((rule, message)) = remarks.pop() {
                findings.add(rule, at, || message);
            }
            if matches!(self.state, State::Ended) {
                self.position = self.position.next_multiple_of(8);
                break Progress::Ended;
            }
            if self.output.len() > 4 * LARGEST_WINDOW && !self.deliver(sink) {
                return Progress::Failed;
            }
        };
        pending.drain(..self.position / 8);
        self.pending = pending;
        self.position %= 8;
        if self.deliver(sink) { progress } else { Progress::Failed }
    }

    /// Gives the sink what is new, and drops what no copy can reach. Returns whether the sink wants more.
    fn deliver(&mut self, sink: &mut dyn FnMut(&[u8]) -> bool) -> bool {
        let wants_more = sink(&self.output[self.delivered..]);
        if self.output.len() > 4 * LARGEST_WINDOW {
            self.output.drain(..self.output.len() - LARGEST_WINDOW);
        }
        self.delivered = self.output.len();
        wants_more
    }

    /// Reads a block header, a run of stored bytes or a symbol. If the input runs out, nothing has changed.
    fn step(&mut self, bits: &mut Bits, remarks: &mut Remarks) -> Result<(), Stop> {
        let block_goes_on = match (&mut self.state, &self.fixed) {
            (State::Stored { left: 0 }, _) => false,
            (State::Stored { left }, _) => {
                let bytes = bits.bytes(*left)?;
                self.output.extend_from_slice(bytes);
                *left -= bytes.len();
                true
            }
            (State::Dynamic(codes), _) => read_symbol(codes, bits, &mut self.output, &mut self.window, remarks)?,
            (State::Fixed, Some(codes)) => read_symbol(codes, bits, &mut self.output, &mut self.window, remarks)?,
            _ => return self.start_block(bits, remarks),
        };
        if !block_goes_on {
            self.state = if self.is_final_block { State::Ended } else { State::BlockStart };
        }
        Ok(())
    }

    fn start_block(&mut self, bits: &mut Bits, remarks: &mut Remarks) -> Result<(), Stop> {
        self.is_final_block = bits.bit()? == 1;
        self.state = match bits.number(2)? {
            0 => {
                bits.align();
                let length = bits.number(16)?;
                let complement = bits.number(16)?;
                let message =
                    || format!("NLEN is {complement:04x}; for LEN {length:04x} it must be {:04x}", length ^ 0xffff);
                require(length + complement == 0xffff, Rule::DeflateStoredLength, message)?;
                State::Stored { left: length }
            }
            1 => {
                if self.fixed.is_none() {
                    self.fixed = Some(Codes::fixed()?);
                }
                State::Fixed
            }
            2 => State::Dynamic(Codes::dynamic(bits, remarks)?),
            _ => return Err(Stop::Broken(Rule::DeflateBlockType, "block type is 3; allowed: 0 to 2".into())),
        };
        Ok(())
    }
}

/// 3.2.5. Returns whether the block goes on.
fn read_symbol(
    codes: &Codes,
    bits: &mut Bits,
    output: &mut Vec<u8>,
    window: &mut usize,
    remarks: &mut Remarks,
) -> Result<bool, Stop> {
    let length = match codes.literals.read(bits)? {
        literal @ 0..END_OF_BLOCK => {
            output.push(literal as u8);
            return Ok(true);
        }
        END_OF_BLOCK => return Ok(false),
        symbol @ 257..285 => 3 + read_range(symbol - 257, 4, bits)?,
        285 => 258,
        symbol => {
            return Err(Stop::Broken(
                Rule::DeflateLengthSymbol,
                format!("length symbol is {symbol}; allowed: 257 to 285"),
            ));
        }
    };
    let symbol = codes.distances.read(bits)?;
    require(symbol < 30, Rule::DeflateDistanceSymbol, || format!("distance symbol is {symbol}; allowed: 0 to 29"))?;
    let distance = 1 + read_range(symbol, 2, bits)?;
    let written = output.len();
    let message = || format!("distance is {distance}; only {written} bytes come before it");
    require(distance <= written, Rule::DeflateDistanceStart, message)?;
    if distance > *window {
        let message = format!("distance is {distance}; the zlib header declares a window of {window}");
        remarks.push((Rule::ZlibWindowDistance, message));
        // The data still has one meaning, so the rest of it is checked as if the window were the largest.
        *window = LARGEST_WINDOW;
    }
    // Byte by byte, since a copy may overlap its own output.
    for from in written - distance..written - distance + length {
        output.push(output[from]);
    }
    Ok(true)
}

/// Both tables of 3.2.5 have one shape: after the first two groups, each `group` symbols take one more extra bit.
fn read_range(index: usize, group: usize, bits: &mut Bits) -> Result<usize, Stop> {
    let Some(extra) = (index / group).checked_sub(1) else { return Ok(index) };
    Ok(((group + index % group) << extra) + bits.number(extra)?)
}

/// Reads raw deflate data by clause alone, for comparison with other inflaters. Gives the data if the stream ends
/// without an error within `most` bytes. Not part of the stable interface.
pub fn inflate_by_clause(stream: &[u8], most: usize) -> (Option<Vec<u8>>, Report) {
    let mut data = Vec::new();
    let mut findings = Findings::new(Edition::Third);
    let end = At::file(stream.len() as u64);
    let mut sink = |bytes: &[u8]| {
        data.extend_from_slice(bytes);
        data.len() <= most
    };
    let progress = ClauseReader::new(LARGEST_WINDOW).push(stream, end, &mut sink, &mut findings);
    findings.require(progress != Progress::Running, Rule::DeflateComplete, end, || "the data ends early".into());
    let limit = (data.len() > most).then_some(crate::Limit::Inflated);
    ((progress == Progress::Ended).then_some(data), findings.into_report(limit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_symbol_of_each_table_starts_where_the_clause_says() {
        let mut zeros = Bits { data: &[0; 4], position: 0 };
        assert_eq!(read_range(284 - 257, 4, &mut zeros).ok().map(|value| value + 3), Some(227));
        assert_eq!(read_range(29, 2, &mut zeros).ok().map(|value| value + 1), Some(24577));
        assert_eq!(zeros.position, 5 + 13);
    }
}
