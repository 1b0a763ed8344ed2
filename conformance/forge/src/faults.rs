//! Each way to break a compressed stream, for any data and so for any chunk that carries one.

use super::deflate::{Deflate, Packing, Runs, Shape, Stream, Tables, Token, completed, header, zlib};
use pngcert_codec::Rule;

pub struct Fault {
    pub rule: Rule,
    pub name: &'static str,
    how: How,
}

enum How {
    /// Writes a block that holds no data, broken if asked. It also gets how many bytes came before it.
    Block(fn(&mut Deflate, bool, usize)),
    /// An empty dynamic block: the tables of its valid twin, and the change that breaks them.
    Codes(fn() -> Tables, fn(&mut Tables)),
    /// Bad tokens, in a block with these distance code lengths or else with the fixed codes. Its twin is empty.
    Tokens(Option<&'static [u8]>, &'static [Token]),
    /// Ends the deflate data early, given the data.
    Unfinished(fn(&[u8]) -> Stream),
    /// Changes a whole zlib stream.
    Wrapper(fn(&mut Vec<u8>)),
}

impl Fault {
    /// Whether the fault is in the deflate data, and so exists without a zlib wrapper too.
    pub fn is_raw(&self) -> bool {
        !matches!(self.how, How::Wrapper(_))
    }

    /// A stream of `data` with the fault, or else its valid twin.
    pub fn stream(&self, data: &[u8], is_broken: bool, is_raw: bool) -> Stream {
        let wrap = |deflate: Stream| if is_raw { deflate } else { zlib(header(8, 7, 0x80), &deflate, data) };
        // In mid-stream, where even a decoder that stops at the last pixel has to pass. It is within the first
        // 32 KiB, so that a distance can still reach past the start.
        let around_block = |write: &dyn Fn(&mut Deflate, usize)| {
            let (before, after) = data.split_at((data.len() / 2).min(30000));
            let mut out = Deflate::default();
            out.fixed(&Token::literals(before), false);
            write(&mut out, before.len());
            wrap(out.fixed(&Token::literals(after), true).finish())
        };
        match self.how {
            How::Block(write) => around_block(&|out, written| write(out, is_broken, written)),
            How::Codes(twin, break_it) => {
                let mut tables = twin();
                if is_broken {
                    break_it(&mut tables);
                }
                around_block(&|out, _| _ = out.dynamic(&[], &tables, false))
            }
            How::Tokens(distances, tokens) => around_block(&|out, _| with_tokens(out, is_broken, distances, tokens)),
            How::Unfinished(write) if is_broken => {
                let mut stream = write(data);
                if !is_raw {
                    stream.splice(..0, header(8, 7, 0x80));
                }
                stream
            }
            How::Wrapper(change) if is_broken => {
                let mut stream = wrap(Packing::default().deflate(data));
                change(&mut stream);
                stream
            }
            _ => wrap(Packing::default().deflate(data)),
        }
    }
}

/// Code lengths for `count` symbols, of which only the given ones have a code. The first mention of a symbol holds.
fn lengths(count: usize, given: &[(usize, u8)]) -> Vec<u8> {
    let mut lengths = vec![0; count];
    for &(symbol, length) in given.iter().rev() {
        lengths[symbol] = length;
    }
    lengths
}

/// Complete codes of two symbols each, for a fault to start from.
fn plain() -> Tables {
    Tables::new(lengths(258, &[(256, 1), (257, 1)]), vec![1, 1])
}

fn with_distances(distances: &[u8]) -> Tables {
    Tables { distances: distances.into(), ..plain() }
}

fn with_tokens(out: &mut Deflate, is_broken: bool, distances: Option<&[u8]>, tokens: &[Token]) {
    let tokens = if is_broken { tokens } else { &[] };
    match distances {
        Some(distances) => out.dynamic(tokens, &with_distances(distances), false),
        None => out.fixed(tokens, false),
    };
}

fn stored(out: &mut Deflate, is_broken: bool, complement: usize) {
    out.start(false, 0).align().bits(0, 16).bits(if is_broken { complement } else { 0xffff }, 16);
}

/// Makes the last run, which sends the distance lengths that are left, send one too many.
fn overrun(tables: &mut Tables) {
    let mut symbols = tables.run_symbols();
    if let Some((_, extra)) = symbols.last_mut() {
        *extra += 1;
    }
    tables.runs = Runs::Exactly(symbols);
}

/// A code-length code for the symbols that `plain` is sent with.
fn run_code(extra: &[(usize, u8)]) -> Option<Vec<u8>> {
    Some(lengths(19, &[extra, &[(1, 1), (16, 2), (18, 2)]].concat()))
}

fn full() -> Tables {
    Tables::fitting(&[], Shape::Full)
}

fn set_header(stream: &mut [u8], method: u8, window: u8) {
    stream[..2].copy_from_slice(&header(method, window, 0x80));
}

fn flip_from_end(stream: &mut [u8], back: usize, bits: u8) {
    stream[stream.len() - back] ^= bits;
}

use {How::*, Token::*};

macro_rules! faults {
    ($($rule:ident $name:literal $how:expr;)*) => { &[$(Fault { rule: Rule::$rule, name: $name, how: $how },)*] };
}

pub const FAULTS: &[Fault] = faults! {
    ZlibMethod "0" Wrapper(|stream| set_header(stream, 0, 7));
    ZlibMethod "7" Wrapper(|stream| set_header(stream, 7, 7));
    ZlibMethod "9" Wrapper(|stream| set_header(stream, 9, 7));
    ZlibMethod "15" Wrapper(|stream| set_header(stream, 15, 7));
    ZlibWindowSize "64k" Wrapper(|stream| set_header(stream, 8, 8));
    ZlibWindowSize "8m" Wrapper(|stream| set_header(stream, 8, 15));
    // The identifier is the Adler-32 of an empty dictionary, so the data after it is sound.
    ZlibDictionary "empty" Wrapper(|stream| _ = stream.splice(..2, [&header(8, 7, 0xa0)[..], &[0, 0, 0, 1]].concat()));
    ZlibHeaderCheck "one-more" Wrapper(|stream| stream[1] += 1);
    ZlibHeaderCheck "one-less" Wrapper(|stream| stream[1] -= 1);
    ZlibAdler32 "lowest-bit" Wrapper(|stream| flip_from_end(stream, 1, 1));
    ZlibAdler32 "highest-bit" Wrapper(|stream| flip_from_end(stream, 4, 128));
    ZlibComplete "nothing" Wrapper(Vec::clear);
    ZlibComplete "half-a-header" Wrapper(|stream| stream.truncate(1));
    ZlibComplete "no-adler" Wrapper(|stream| stream.truncate(stream.len() - 4));
    ZlibComplete "short-adler" Wrapper(|stream| stream.truncate(stream.len() - 1));
    DeflateComplete "no-final-block" Unfinished(|data| {
        Deflate::default().fixed(&Token::literals(data), false).stored(&[], false).finish()
    });
    DeflateComplete "cut-in-symbols" Unfinished(|data| {
        let whole = Deflate::default().fixed(&Token::literals(data), true).finish();
        let half = whole.len() / 2;
        whole.cut(half)
    });
    DeflateComplete "cut-in-stored" Unfinished(|_| Deflate::default().stored(&[0, 0], true).finish().cut(6));
    DeflateComplete "cut-in-tables" Unfinished(|_| Deflate::default().dynamic(&[], &full(), true).finish().cut(12));
    DeflateBlockType "3" Block(|out, broken, _| _ = out.start(false, if broken { 3 } else { 1 }).bits(0, 7));
    DeflateStoredLength "lowest-bit" Block(|out, broken, _| stored(out, broken, 0xfffe));
    DeflateStoredLength "highest-bit" Block(|out, broken, _| stored(out, broken, 0x7fff));
    DeflateStoredLength "not-inverted" Block(|out, broken, _| stored(out, broken, 0));
    DeflateLiteralCount "287" Codes(full, |tables| tables.literals.push(0));
    DeflateLiteralCount "288" Codes(full, |tables| tables.literals.extend([0, 0]));
    DeflateDistanceCount "31" Codes(full, |tables| tables.distances.push(0));
    DeflateDistanceCount "32" Codes(full, |tables| tables.distances = vec![5; 32]);
    DeflateOversubscribedCode "literals" Codes(plain, |tables| tables.literals[0] = 15);
    DeflateOversubscribedCode "distances" Codes(plain, |tables| tables.distances.push(1));
    DeflateOversubscribedCode "code-lengths" Codes(plain, |tables| tables.run_code = run_code(&[(5, 7)]));
    DeflateIncompleteCode "literals" Codes(plain, |tables| tables.literals[257] = 2);
    DeflateIncompleteCode "by-one-pattern" Codes(
        || Tables { literals: completed(lengths(286, &[(256, 15)])).unwrap_or_default(), ..plain() },
        |tables| tables.literals[271] = 0,
    );
    DeflateIncompleteCode "distances" Codes(plain, |tables| tables.distances = vec![2, 2]);
    DeflateIncompleteCode "lone-two-bit-distance" Codes(|| with_distances(&[1]), |tables| tables.distances = vec![2]);
    DeflateIncompleteCode "code-lengths" Codes(plain, |tables| tables.run_code = run_code(&[(18, 3)]));
    DeflateUnassignedCode "beside-lone-distance" Tokens(Some(&[1]), &[Symbol(257), Bits(1, 1)]);
    DeflateUnassignedCode "no-distances" Tokens(Some(&[0]), &[Symbol(257)]);
    DeflateRepeatFirst "16" Codes(plain, |tables| {
        // The first run is of 138 zeros: three of them become a repeat of nothing.
        tables.runs = Runs::Exactly([&[(16, 0), (18, 124)], &tables.run_symbols()[1..]].concat())
    });
    DeflateRepeatOverrun "16" Codes(|| with_distances(&[2; 4]), overrun);
    DeflateRepeatOverrun "17" Codes(|| with_distances(&lengths(7, &[(0, 1), (1, 1)])), overrun);
    DeflateRepeatOverrun "18" Codes(|| with_distances(&lengths(30, &[(0, 1), (1, 1)])), overrun);
    DeflateEndOfBlock "no-code" Codes(plain, |tables| tables.literals.swap(255, 256));
    DeflateLengthSymbol "286" Tokens(None, &[Symbol(286), DistanceSymbol(0)]);
    DeflateLengthSymbol "287" Tokens(None, &[Symbol(287), DistanceSymbol(0)]);
    DeflateDistanceSymbol "30" Tokens(None, &[Symbol(257), DistanceSymbol(30)]);
    DeflateDistanceSymbol "31" Tokens(None, &[Symbol(257), DistanceSymbol(31)]);
    DeflateDistanceStart "by-one" Block(|out, broken, written| {
        with_tokens(out, broken, None, &[Token::copy(3, written + 1)])
    });
    DeflateDistanceStart "whole-window" Tokens(None, &[Copy { length: 3, distance: 32768 }]);
};
