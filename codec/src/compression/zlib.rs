//! RFC 1950 as #10CompressionCM0 narrows it: two header bytes, deflate data, Adler-32.

use super::{Inflater, Pool, Sink};
use crate::{
    Rule,
    findings::{At, Findings},
    limits::Budget,
};
use simd_adler32::Adler32;

pub(crate) fn compress(data: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(data, 6)
}

pub(crate) struct Zlib {
    header: Vec<u8>,
    inflater: Inflater,
    adler: Adler32,
    /// Where the input so far ends.
    end: At,
}

impl Zlib {
    pub fn new(start: At, pool: &mut Pool) -> Self {
        Self { header: Vec::new(), inflater: Inflater::new(pool), adler: Adler32::new(), end: start }
    }

    /// Takes the next piece, which starts at `at`.
    pub fn push(&mut self, input: &[u8], at: At, sink: Sink, budget: &mut Budget, findings: &mut Findings) {
        self.end = at.plus(input.len() as u64);
        let (header, data) = input.split_at(input.len().min(2 - self.header.len()));
        self.header.extend(header);
        if let (&[cmf, flg], false) = (&self.header[..], header.is_empty()) {
            self.read_header(cmf, flg, at, findings);
        }
        let adler = &mut self.adler;
        let mut summing = |bytes: &[u8], budget: &mut Budget| {
            adler.write(bytes);
            sink(bytes, budget)
        };
        if !data.is_empty() {
            self.inflater.push(data, at.plus(header.len() as u64), &mut summing, budget, findings);
        }
    }

    fn read_header(&mut self, cmf: u8, flg: u8, at: At, findings: &mut Findings) {
        let (method, info, pair) = (cmf & 15, cmf >> 4, u16::from_be_bytes([cmf, flg]));
        // Under another method the remaining bits mean something else.
        if !findings.require(method == 8, Rule::ZlibMethod, at, || format!("zlib method is {method}; it must be 8")) {
            return self.inflater.abandon();
        }
        let message = || format!("zlib header is {pair:04x}; it must be a multiple of 31");
        findings.require(pair % 31 == 0, Rule::ZlibHeaderCheck, at, message);
        let message = || format!("window is {} bytes; allowed: up to 32768", 256 << info);
        findings.require(info <= 7, Rule::ZlibWindowSize, at, message);
        self.inflater.set_window(256 << info.min(7));
        if !findings.require(flg & 32 == 0, Rule::ZlibDictionary, at, || "FDICT is set; it must be clear".into()) {
            self.inflater.abandon();
        }
    }

    /// Returns whether the deflate data ended well. `trailing` is the rule against bytes after the stream, and
    /// `is_whole` says that the file was not cut short.
    pub fn finish(self, is_whole: bool, trailing: Rule, findings: &mut Findings, pool: &mut Pool) -> bool {
        let (end, has_header) = (self.end, self.header.len() == 2);
        let message = || format!("the zlib stream has {} of its 2 header bytes", self.header.len());
        findings.require(has_header || !is_whole, Rule::ZlibComplete, end, message);
        let deflate_end = Some(end).filter(|_| is_whole && has_header);
        let Some((after, count)) = self.inflater.finish(deflate_end, findings, pool) else { return false };
        let back = |bytes: u64| At { offset: end.offset.saturating_sub(bytes), ..end };
        if let Ok(stored) = after.try_into().map(u32::from_be_bytes) {
            let computed = self.adler.finish();
            let message = || format!("Adler-32 is {stored:08x}; the inflated data gives {computed:08x}");
            findings.require(stored == computed, Rule::ZlibAdler32, back(count), message);
            findings.require(count == 4, trailing, back(count - 4), || {
                format!("unused bytes after the zlib stream: {}", count - 4)
            });
        } else if is_whole {
            findings.add(Rule::ZlibComplete, end, || format!("the zlib stream has {count} of its 4 Adler-32 bytes"));
        }
        true
    }
}
