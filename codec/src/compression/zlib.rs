//! RFC 1950 as #10CompressionCM0 narrows it: two header bytes, deflate data, Adler-32.

use super::inflater::{Inflater, Pool, Sink, Tail};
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
        // Even the two header bytes may come in two pieces.
        let (header, data) = input.split_at(input.len().min(2 - self.header.len()));
        if !header.is_empty() {
            self.header.extend(header);
            if let [cmf, flg] = self.header[..] {
                self.read_header(cmf, flg, at, findings);
            }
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
        let method = cmf & 15;
        let info = cmf >> 4;
        let pair = u16::from_be_bytes([cmf, flg]);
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
        let end = self.end;
        let has_header = self.header.len() == 2;
        let message = || format!("the zlib stream has {} of its 2 header bytes", self.header.len());
        findings.require(has_header || !is_whole, Rule::ZlibComplete, end, message);
        let deflate_end = (is_whole && has_header).then_some(end);
        let Some(Tail { start, length }) = self.inflater.finish(deflate_end, findings, pool) else { return false };
        if let Ok(stored) = start.try_into().map(u32::from_be_bytes) {
            let computed = self.adler.finish();
            let message = || format!("Adler-32 is {stored:08x}; the inflated data gives {computed:08x}");
            findings.require(stored == computed, Rule::ZlibAdler32, end.minus(length), message);
            let unused = length - 4;
            let message = || format!("unused bytes after the zlib stream: {unused}");
            findings.require(unused == 0, trailing, end.minus(unused), message);
        } else if is_whole {
            findings.add(Rule::ZlibComplete, end, || format!("the zlib stream has {length} of its 4 Adler-32 bytes"));
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Edition, Limits};

    /// The content and the rules broken, when the stream comes a byte at a time.
    fn inflated(stream: &[u8]) -> (Vec<u8>, Vec<Rule>) {
        let mut pool = Pool::default();
        let mut budget = Budget::new(Limits::NONE);
        let mut findings = Findings::new(Edition::Third);
        let mut zlib = Zlib::new(At::file(0), &mut pool);
        let mut content = Vec::new();
        for byte in stream.chunks(1) {
            let mut sink = |bytes: &[u8], _: &mut Budget| {
                content.extend(bytes);
                true
            };
            zlib.push(byte, At::file(0), &mut sink, &mut budget, &mut findings);
        }
        zlib.finish(true, Rule::ZlibTrailingBytes, &mut findings, &mut pool);
        (content, findings.into_report(None).findings.iter().map(|finding| finding.rule).collect())
    }

    #[test]
    fn a_stream_may_be_cut_into_pieces_but_not_cut_short() {
        let stream = compress(b"abcabcabcabc");
        assert_eq!(inflated(&stream), (b"abcabcabcabc".to_vec(), vec![]));
        assert_eq!(inflated(&stream[..1]).1, [Rule::ZlibComplete]);
        assert_eq!(inflated(&stream[..4]).1, [Rule::DeflateComplete]);
        assert_eq!(inflated(&stream[..stream.len() - 1]).1, [Rule::ZlibComplete]);
        assert_eq!(inflated(&[&stream[..], &[0]].concat()).1, [Rule::ZlibTrailingBytes]);
    }
}
