//! Mends a zlib stream whose content is all there.

use super::{
    checksum::Doubts,
    edits::{Edits, Unrepairable, amount, refuse},
};
use crate::{
    Level, Limits, Rule,
    compression::{Inflater, Pool, Tail},
    findings::{At, Findings},
    limits::Budget,
};
use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output, create_comp_flags_from_zip_params};
use simd_adler32::Adler32;

/// Deflate with the largest window.
const HEADER: [u8; 2] = [0x78, 0x9c];
/// An empty final block.
const LAST_BLOCK: [u8; 2] = [0x03, 0x00];

/// What is known of a stream from the chunks around it.
#[derive(Clone, Copy)]
pub(super) struct Expected<'a> {
    /// What to call it, such as "the image data".
    pub name: &'a str,
    /// How many bytes it has to inflate to. A text or a profile may have any number.
    pub length: Option<u64>,
    /// The rule against bytes after it.
    pub trailing: Rule,
    pub doubts: Doubts,
}

/// What inflating a stream showed.
struct Inflated {
    length: u64,
    /// The Adler-32 of all the content, and of as much as is expected.
    adler: u32,
    expected_adler: u32,
    /// What follows the deflate data, if that ended well.
    tail: Option<Tail>,
    passes_window: bool,
    /// The deflate data has no fault but that it stops early.
    is_cut: bool,
}

#[derive(Default)]
pub(super) struct Streams {
    pool: Pool,
}

impl Streams {
    /// The mended stream, or `None` if it needs no change.
    pub fn mend(
        &mut self,
        stream: &[u8],
        expected: Expected,
        edits: &mut Edits,
    ) -> Result<Option<Vec<u8>>, Unrepairable> {
        let Expected { name, length, doubts, .. } = expected;
        let inflated = self.inflate(stream, length, edits, |_| {})?;
        edits.limits.inflated -= inflated.length;
        if let Some(length) = length.filter(|&length| inflated.length < length) {
            return refuse(format!("rows are lost: {name} yields {} of its {length} bytes", inflated.length));
        }
        let Some(&[cmf, flg]) = stream.first_chunk() else { return refuse(format!("{name} is missing")) };
        let is_deflate = cmf & 15 == 8 && flg & 32 == 0;
        if !is_trusted(stream, &inflated, length, doubts.data || !is_deflate) {
            return refuse(format!("{name} is damaged, and no checksum vouches for what it yields"));
        }
        let is_overlong = length.is_some_and(|length| inflated.length > length);
        if is_overlong && doubts.size {
            return refuse(format!("the size is in doubt: it fails its CRC, and {name} holds more than it needs"));
        }
        let (Some(tail), false) = (&inflated.tail, is_overlong) else {
            return self.finish(stream, &inflated, expected, edits).map(Some);
        };

        let mut mended = stream.to_vec();
        if !is_deflate || cmf >> 4 > 7 || u16::from_be_bytes([cmf, flg]) % 31 != 0 {
            mended[..2].copy_from_slice(&HEADER);
            edits.note(format!("rewrote the zlib header of {name}"));
        } else if inflated.passes_window {
            mended[..2].copy_from_slice(&HEADER);
            edits.note(format!("widened the window that {name} declares to 32 KiB"));
        }
        let adler_start = stream.len() - tail.length as usize;
        let adler = inflated.adler.to_be_bytes();
        if tail.start != adler {
            mended.splice(adler_start..adler_start + tail.start.len(), adler);
            edits.note(format!("wrote the right Adler-32 after {name}"));
        }
        if tail.length > 4 && expected.trailing.level(edits.edition) == Some(Level::Shall) {
            mended.truncate(adler_start + 4);
            edits.note(format!("dropped {} after {name}", amount(tail.length - 4)));
        }
        Ok((mended != stream).then_some(mended))
    }

    /// The content of a sound stream, unless it would pass the buffer limit.
    pub fn content(&mut self, stream: &[u8], edits: &Edits) -> Option<Vec<u8>> {
        let bounded = Edits::new(edits.edition, Limits { inflated: edits.limits.buffer, ..edits.limits });
        let mut content = Vec::new();
        self.inflate(stream, None, &bounded, |bytes| content.extend_from_slice(bytes)).ok()?;
        Some(content)
    }

    /// Ends a stream after its last row.
    fn finish(
        &mut self,
        stream: &[u8],
        inflated: &Inflated,
        Expected { name, length, .. }: Expected,
        edits: &mut Edits,
    ) -> Result<Vec<u8>, Unrepairable> {
        // The stream has been charged to the limit once already.
        let again = Edits::new(edits.edition, Limits { inflated: u64::MAX, ..edits.limits });
        let surplus = inflated.length - length.unwrap_or(inflated.length);
        if surplus == 0 {
            edits.note(format!("finished {name}, which was all there"));
            // A stream that was flushed and never closed needs only a last block.
            let closed = [&HEADER, &stream[2..], &LAST_BLOCK, &inflated.adler.to_be_bytes()].concat();
            let check = self.inflate(&closed, length, &again, |_| {})?;
            if check.length == inflated.length && check.tail.is_some_and(|tail| tail.length == 4) {
                return Ok(closed);
            }
        } else {
            edits.note(format!("dropped what {name} holds after its last row, and compressed it anew"));
        }
        // Raw deflate at the usual level, fed as the rows come so that they are never held.
        let mut compressor = Box::new(CompressorOxide::new(create_comp_flags_from_zip_params(6, -15, 0)));
        let mut fresh = HEADER.to_vec();
        let mut compress = |rows: &[u8], flush| {
            compress_to_output(&mut compressor, rows, flush, |bytes| {
                fresh.extend_from_slice(bytes);
                true
            });
        };
        self.inflate(stream, length, &again, |rows| compress(rows, TDEFLFlush::None))?;
        compress(&[], TDEFLFlush::Finish);
        fresh.extend(inflated.expected_adler.to_be_bytes());
        Ok(fresh)
    }

    /// Inflates whatever follows the header, as far as it goes, and shows `see` as much as is expected.
    fn inflate(
        &mut self,
        stream: &[u8],
        expected: Option<u64>,
        edits: &Edits,
        mut see: impl FnMut(&[u8]),
    ) -> Result<Inflated, Unrepairable> {
        // The whole stream is at hand, so it can always be read again.
        let mut budget = Budget::new(Limits { reread: u64::MAX, ..edits.limits });
        let mut findings = Findings::new(edits.edition);
        let mut inflater = Inflater::new(&mut self.pool);
        inflater.set_window(256 << stream.first().map_or(7, |cmf| (cmf >> 4).min(7)));
        let mut length = 0;
        let mut adler = Adler32::new();
        let mut expected_adler = adler.finish();
        let mut sink = |bytes: &[u8], _: &mut Budget| {
            let wanted = expected.unwrap_or(u64::MAX).saturating_sub(length).min(bytes.len() as u64);
            let (rows, surplus) = bytes.split_at(wanted as usize);
            if !rows.is_empty() {
                adler.write(rows);
                expected_adler = adler.finish();
                see(rows);
            }
            adler.write(surplus);
            length += bytes.len() as u64;
            true
        };
        inflater.push(stream.get(2..).unwrap_or_default(), At::file(0), &mut sink, &mut budget, &mut findings);
        let tail = inflater.finish(Some(At::file(0)), &mut findings, &mut self.pool);
        if let Some(limit) = budget.reached {
            return Err(Unrepairable::Limit(limit));
        }
        let passes_window = findings.has(Rule::ZlibWindowDistance);
        let is_cut = findings.has(Rule::DeflateComplete);
        Ok(Inflated { length, adler: adler.finish(), expected_adler, tail, passes_window, is_cut })
    }
}

/// Whether the content is what the stream's writer meant. With `needs_proof`, only a right Adler-32 shows that.
fn is_trusted(stream: &[u8], inflated: &Inflated, expected: Option<u64>, needs_proof: bool) -> bool {
    let has_exact_length = expected == Some(inflated.length);
    let Some(tail) = &inflated.tail else {
        // Where the last block is not marked as final, the Adler-32 is still at the end.
        let is_proven = stream.ends_with(&inflated.expected_adler.to_be_bytes());
        return is_proven || (has_exact_length && inflated.is_cut && !needs_proof);
    };
    match tail.start[..].try_into().map(u32::from_be_bytes) {
        Ok(stored) if stored == inflated.adler => true,
        _ if needs_proof => false,
        Ok(stored) => (has_exact_length || expected.is_none()) && is_slip(stored, inflated.adler),
        Err(_) => inflated.adler.to_be_bytes().starts_with(&tail.start),
    }
}

/// Whether a wrong Adler-32 is the mistake of whoever wrote it, and no sign of damaged content: it was never computed,
/// or has its bytes reversed, or is wrong in the plain sum alone, which no change to the content does in practice.
fn is_slip(stored: u32, right: u32) -> bool {
    stored <= 1 || stored == right.swap_bytes() || stored >> 16 == right >> 16
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Edition, compression::compress};

    const STORED: &[u8] = b"\x78\x9c\x01\x03\0\xfc\xffabc\x02\x4d\x01\x27";

    fn mend(stream: &[u8], length: u64, is_doubtful: bool) -> Option<Vec<u8>> {
        let doubts = Doubts { data: is_doubtful, size: false };
        let expected = Expected { name: "it", length: Some(length), trailing: Rule::IdatTrailingBytes, doubts };
        let mended = Streams::default().mend(stream, expected, &mut Edits::new(Edition::Third, Limits::default()));
        Some(mended.ok()?.unwrap_or_else(|| stream.to_vec()))
    }

    #[test]
    fn a_stream_is_mended_only_as_long_as_its_rows_are_there() {
        for length in 0..=STORED.len() {
            assert_eq!(mend(&STORED[..length], 3, false).as_deref(), (length >= 10).then_some(STORED), "{length}");
        }
        assert_eq!(mend(STORED, 2, false), Some(compress(b"ab")));
        assert_eq!(mend(STORED, 4, false), None);
    }

    #[test]
    fn changed_content_is_never_blessed() {
        for index in 7..10 {
            for flipped in 1..=255 {
                let mut damaged = STORED.to_vec();
                damaged[index] ^= flipped;
                assert_eq!(mend(&damaged, 3, false), None);
            }
        }
        assert_eq!(mend(&STORED[..10], 3, true), None);
    }
}
