//! Mends a zlib stream whose content is all there.

use super::{
    edits::{Edits, Result, Unrepairable, count, refuse},
    found::{FoundChunk, Integrity},
};
use crate::{
    Level, Limits, Rule,
    compression::{Inflater, Tail},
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
    pub crcs: Crcs,
}

/// What the CRCs of a stream's chunks say of it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Crcs {
    RightInOneChunk,
    /// Each chunk is sound, but a whole one may be missing.
    RightInEachChunk,
    /// The file ends before the last CRC.
    Missing,
    Wrong,
}

impl Crcs {
    pub fn of(chunks: &[FoundChunk]) -> Self {
        match chunks.iter().find(|chunk| !chunk.is_confirmed()) {
            None if chunks.len() == 1 => Self::RightInOneChunk,
            None => Self::RightInEachChunk,
            Some(chunk) if chunk.integrity == Integrity::NoCrc => Self::Missing,
            Some(_) => Self::Wrong,
        }
    }
}

/// Whether a stream's content is what its writer meant.
#[derive(PartialEq)]
enum Content {
    Confirmed,
    /// Nothing speaks against it, but for this reason no checksum confirms it.
    Unverified(&'static str),
    Damaged,
}

/// What inflating a stream showed.
pub(super) struct Inflated {
    pub length: u64,
    /// The Adler-32 of all the content, and of as much as is expected.
    adler: u32,
    expected_adler: u32,
    /// What follows the deflate data, if that ended well.
    tail: Option<Tail>,
    passes_window: bool,
    /// The deflate data has no error but that it stops early.
    is_cut: bool,
}

impl Inflated {
    pub fn has_right_adler(&self) -> bool {
        self.tail.as_ref().is_some_and(|tail| tail.start == self.adler.to_be_bytes())
    }

    /// Whether the stream stops early, and shows no other error.
    pub fn is_merely_cut(&self) -> bool {
        match &self.tail {
            Some(tail) => self.adler.to_be_bytes().starts_with(&tail.start),
            None => self.is_cut,
        }
    }

    /// Whether the stream has another length than expected because its writer ended it there.
    pub fn is_length_deliberate(&self, stream: &[u8], expected: Expected) -> bool {
        match expected.length {
            Some(length) if self.length < length => self.has_right_adler(),
            Some(length) if self.length > length => {
                self.tail.is_some() && self.content(stream, expected) != Content::Damaged
            }
            _ => false,
        }
    }

    fn content(&self, stream: &[u8], expected: Expected) -> Content {
        // Where the last block is not marked as final, the Adler-32 is still at the end.
        let has_adler_at_end = self.tail.is_none() && stream.ends_with(&self.expected_adler.to_be_bytes());
        if self.has_right_adler() || has_adler_at_end {
            return Content::Confirmed;
        }
        let has_exact_length = expected.length == Some(self.length);
        let stored_adler = self.tail.as_ref().and_then(|tail| tail.start[..].try_into().ok()).map(u32::from_be_bytes);
        let is_plausible = match stored_adler {
            Some(stored) => (has_exact_length || expected.length.is_none()) && is_slip(stored, self.adler),
            None => self.is_merely_cut() && (has_exact_length || self.tail.is_some()),
        };
        match expected.crcs {
            _ if !is_plausible || !is_deflate(stream) => Content::Damaged,
            Crcs::Wrong => Content::Damaged,
            Crcs::Missing => Content::Unverified("the file ends before a checksum that could confirm it"),
            // Had a short chunk been lost, the Adler-32 would have been taken for the last pixels.
            Crcs::RightInEachChunk if stored_adler.is_none() => {
                Content::Unverified("it has no whole Adler-32 to show that none of its chunks is missing")
            }
            Crcs::RightInOneChunk | Crcs::RightInEachChunk => Content::Confirmed,
        }
    }
}

/// The mended stream, or `None` if it needs no change.
pub(super) fn mend(
    stream: &[u8],
    inflated: &Inflated,
    expected: Expected,
    edits: &mut Edits,
) -> Result<Option<Vec<u8>>> {
    let Expected { name, length, .. } = expected;
    edits.options.limits.inflated -= inflated.length;
    if let Some(length) = length.filter(|&length| inflated.length < length) {
        return refuse(format!("rows are lost: {name} yields {} of its {length} bytes", inflated.length));
    }
    let Some(&[cmf, flg]) = stream.first_chunk() else { return refuse(format!("{name} is missing")) };
    match inflated.content(stream, expected) {
        Content::Confirmed => {}
        Content::Unverified(reason) => {
            edits.has_unverified_rows = true;
            edits.unverified.push(format!("{name}: {reason}"));
        }
        Content::Damaged => {
            return refuse(format!("{name} is damaged, and no checksum vouches for what it yields"));
        }
    }
    let is_overlong = length.is_some_and(|length| inflated.length > length);
    let (Some(tail), false) = (&inflated.tail, is_overlong) else {
        return finish(stream, inflated, expected, edits).map(Some);
    };

    let mut mended = stream.to_vec();
    if !is_deflate(stream) || cmf >> 4 > 7 || u16::from_be_bytes([cmf, flg]) % 31 != 0 {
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
    // The Adler-32 says nothing of bytes after it, so without a right CRC they may be what is left of another chunk.
    let may_keep_tail = matches!(expected.crcs, Crcs::RightInOneChunk | Crcs::RightInEachChunk)
        && expected.trailing.level(edits.options.edition) != Some(Level::Shall);
    if tail.length > 4 && !may_keep_tail {
        mended.truncate(adler_start + 4);
        edits.note(format!("dropped {} after {name}", count(tail.length - 4, "byte")));
    }
    Ok((mended != stream).then_some(mended))
}

/// The content of a sound stream, unless it would pass the buffer limit.
pub(super) fn content(stream: &[u8], edits: &mut Edits) -> Option<Vec<u8>> {
    let mut content = Vec::new();
    inflate(stream, None, edits.options.limits.buffer, edits, |bytes| content.extend_from_slice(bytes)).ok()?;
    Some(content)
}

/// Ends a stream after its last row.
fn finish(stream: &[u8], inflated: &Inflated, expected: Expected, edits: &mut Edits) -> Result<Vec<u8>> {
    let Expected { name, length, .. } = expected;
    // The stream has been charged to the limit once already.
    let most = u64::MAX;
    let surplus = inflated.length - length.unwrap_or(inflated.length);
    if surplus == 0 {
        edits.note(format!("finished {name}, which was all there"));
        // A stream that was flushed and never closed needs only a last block.
        let closed = [&HEADER, &stream[2..], &LAST_BLOCK, &inflated.adler.to_be_bytes()].concat();
        let check = inflate(&closed, length, most, edits, |_| {})?;
        if check.length == inflated.length && check.tail.is_some_and(|tail| tail.length == 4) {
            return Ok(closed);
        }
    } else {
        let surplus = count(surplus, "byte");
        edits.note(format!("dropped the {surplus} that {name} holds after its last row, and compressed it anew"));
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
    inflate(stream, length, most, edits, |rows| compress(rows, TDEFLFlush::None))?;
    compress(&[], TDEFLFlush::Finish);
    fresh.extend(inflated.expected_adler.to_be_bytes());
    Ok(fresh)
}

/// [`inflate`] within what is left of the limit, for a caller that needs none of the content.
pub(super) fn scan(stream: &[u8], expected: Option<u64>, edits: &mut Edits) -> Result<Inflated> {
    inflate(stream, expected, edits.options.limits.inflated, edits, |_| {})
}

/// Inflates whatever follows the header, as far as it goes, and shows `see` as much as is expected. More than `most`
/// bytes are past the limit.
pub(super) fn inflate(
    stream: &[u8],
    expected: Option<u64>,
    most: u64,
    edits: &mut Edits,
    mut see: impl FnMut(&[u8]),
) -> Result<Inflated> {
    // The whole stream is at hand, so it can always be read again.
    let mut budget = Budget::new(Limits { inflated: most, reread: u64::MAX, ..edits.options.limits });
    let mut findings = Findings::new(edits.options.edition);
    let mut inflater = Inflater::new(&mut edits.pool);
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
    let tail = inflater.finish(Some(At::file(0)), &mut findings, &mut edits.pool);
    if let Some(limit) = budget.reached {
        return Err(Unrepairable::Limit(limit));
    }
    let passes_window = findings.has(Rule::ZlibWindowDistance);
    let is_cut = findings.has(Rule::DeflateComplete);
    Ok(Inflated { length, adler: adler.finish(), expected_adler, tail, passes_window, is_cut })
}

/// Whether the header says deflate without a preset dictionary, which is how we read what follows it.
fn is_deflate(stream: &[u8]) -> bool {
    matches!(stream, [cmf, flg, ..] if cmf & 15 == 8 && flg & 32 == 0)
}

/// Whether a wrong Adler-32 is the mistake of whoever wrote it, and no sign of damaged content: it was never computed,
/// or has its bytes reversed, or is wrong in the plain sum alone, which no change to the content does in practice.
fn is_slip(stored: u32, right: u32) -> bool {
    stored <= 1 || stored == right.swap_bytes() || stored >> 16 == right >> 16
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compression::compress;

    const STORED: &[u8] = b"\x78\x9c\x01\x03\0\xfc\xffabc\x02\x4d\x01\x27";

    fn mend(stream: &[u8], length: u64, is_doubtful: bool) -> Option<Vec<u8>> {
        let crcs = if is_doubtful { Crcs::Wrong } else { Crcs::RightInOneChunk };
        let expected = Expected { name: "it", length: Some(length), trailing: Rule::IdatTrailingBytes, crcs };
        let edits = &mut Edits::default();
        let mended = super::mend(stream, &scan(stream, expected.length, edits).unwrap(), expected, edits);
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
