//! Ancillary chunks that break a rule: mends what has one plain reading, and drops the rest.

use super::{
    checksum::Doubts,
    edits::{Edits, Unrepairable, rewrite},
    stream::{Expected, Streams},
};
use crate::{
    Aspect, ChunkType, Finding, Limit, Rule, Severity, StoredChunk, Subject,
    chunks::{Chunk, ColourType, Context, Hold, Kind, Known, compressed},
    compression::{Pool, compress},
    fields::Fields,
    findings::{At, Findings},
    limits::Budget,
};
use std::collections::HashSet;

/// A chunk has no more faults than this that can be mended one after another.
const MOST_MENDS: usize = 6;

/// Reads chunks one at a time, each in the light of those that were kept.
#[derive(Default)]
pub(super) struct Examiner {
    pub known: Known,
    pool: Pool,
}

impl Examiner {
    /// The chunk's value, or its first error. A value that is `None` has no error.
    pub fn read(
        &mut self,
        chunk: &StoredChunk,
        edits: &mut Edits,
    ) -> Result<Result<Option<Chunk>, Finding>, Unrepairable> {
        let Some(kind) = Kind::of(chunk.kind).filter(|kind| kind.since <= edits.edition) else { return Ok(Ok(None)) };
        let mut findings = Findings::new(edits.edition);
        let mut budget = Budget::new(edits.limits);
        let mut value = None;
        // A name counts as taken only if its palette is kept.
        let mut palette_names = HashSet::with_hasher(self.known.palette_names.hasher().clone());
        if budget.allows(Limit::Buffer, chunk.data.len() as u64) {
            let mut context = Context {
                header: self.known.header,
                palette_entries: self.known.palette_entries(),
                palette_names: &mut palette_names,
                budget: &mut budget,
                pool: &mut self.pool,
                hold: Hold::Start,
                describes_static_image: false,
            };
            let at = At { offset: 0, chunk: Some(chunk.kind) };
            value = (kind.read)(&mut Fields::new(&chunk.data, at, &mut findings, None), &mut context);
        }
        if let Some(limit) = budget.reached {
            return Err(Unrepairable::Limit(limit));
        }
        edits.limits.inflated = budget.left.inflated;
        if !palette_names.is_disjoint(&self.known.palette_names) {
            let at = At { offset: u64::MAX, chunk: Some(chunk.kind) };
            findings.add(Rule::SpltNameUnique, at, || "an earlier sPLT has the same name".into());
        }
        if let Some(error) = findings.into_report(None).first(Severity::Error) {
            return Ok(Err(error.clone()));
        }
        self.known.palette_names.extend(palette_names);
        value.iter().for_each(|value| self.known.learn(value));
        Ok(Ok(value))
    }
}

/// The chunks are in a legal order by now. Those of an animation are left to their own step.
pub(super) fn mend(
    chunks: &mut Vec<StoredChunk>,
    streams: &mut Streams,
    edits: &mut Edits,
) -> Result<(), Unrepairable> {
    let mut examiner = Examiner::default();
    let mut seen = HashSet::new();
    for mut chunk in std::mem::take(chunks) {
        let kind = chunk.kind;
        let is_single = Kind::of(kind).is_some_and(|kind| kind.once.is_some() && kind.since <= edits.edition);
        let fault = if kind.is_critical() {
            // A fault here is left to the final check.
            let _ = examiner.read(&chunk, edits)?;
            None
        } else if !kind.is_letters() || kind.has_reserved_bit() {
            Some("its type is illegal".into())
        } else if is_single && seen.contains(&kind) {
            Some("only one is allowed".into())
        } else if matches!(&kind.0, b"acTL" | b"fcTL") {
            None
        } else {
            mend_chunk(&mut chunk, &mut examiner, streams, edits)?
        };
        if let Some(fault) = fault {
            edits.note(format!("dropped {kind}: {fault}"));
            continue;
        }
        if is_single {
            seen.insert(kind);
        }
        chunks.push(chunk);
    }
    let lacks = |kind: &[u8; 4]| !seen.contains(&ChunkType(*kind));
    let checks_mdcv = Rule::MdcvNeedsCicp.level(edits.edition).is_some();
    edits.drop_chunks(chunks, |chunk| match &chunk.kind.0 {
        b"hIST" if lacks(b"PLTE") => Some("there is no palette for it to describe"),
        b"mDCV" if checks_mdcv && lacks(b"cICP") => Some("it means nothing without cICP"),
        _ => None,
    });
    Ok(())
}

/// Returns the fault that could not be mended, if there is one.
fn mend_chunk(
    chunk: &mut StoredChunk,
    examiner: &mut Examiner,
    streams: &mut Streams,
    edits: &mut Edits,
) -> Result<Option<String>, Unrepairable> {
    // A mend is listed only if the chunk is kept.
    let mut trial = Edits::new(edits.edition, edits.limits);
    let mut fault = None;
    for _ in 0..=MOST_MENDS {
        let Err(error) = examiner.read(chunk, &mut trial)? else {
            edits.limits = trial.limits;
            trial.into_changes().into_iter().for_each(|change| edits.note(change));
            return Ok(None);
        };
        fault = Some(error.message);
        let mended = match error.rule {
            Rule::TextNull | Rule::ZtxtNull | Rule::ItxtNull => trim_text(chunk, streams, &mut trial),
            rule if rule == Rule::DeflateComplete || rule.subject() == Subject::Zlib => {
                mend_stream(chunk, streams, &mut trial)?
            }
            _ => mend_value(error.rule, &chunk.data, &examiner.known).map(|(data, change)| {
                trial.note(format!("{change} in {}", chunk.kind));
                data
            }),
        };
        match mended {
            Some(data) if data != chunk.data => rewrite(chunk, data),
            _ => break,
        }
    }
    edits.limits = trial.limits;
    Ok(fault)
}

/// Where the field after a keyword starts, or after `count` strings that start at `from`.
fn after_strings(data: &[u8], from: usize, count: usize) -> Option<usize> {
    let zeros = data.iter().enumerate().skip(from).filter(|&(_, &byte)| byte == 0);
    zeros.map(|(index, _)| index + 1).nth(count - 1)
}

fn mend_stream(chunk: &StoredChunk, streams: &mut Streams, edits: &mut Edits) -> Result<Option<Vec<u8>>, Unrepairable> {
    let Some(stream) = compressed::stream(chunk.kind, &chunk.data) else { return Ok(None) };
    let fields = &chunk.data[..chunk.data.len() - stream.len()];
    let name = format!("the compressed data in {}", chunk.kind);
    let expected = Expected { name: &name, length: None, trailing: Rule::ZlibTrailingBytes, doubts: Doubts::default() };
    match streams.mend(stream, expected, edits) {
        Ok(stream) => Ok(stream.map(|stream| [fields, &stream].concat())),
        Err(Unrepairable::Fault(_)) => Ok(None),
        Err(limit) => Err(limit),
    }
}

/// Drops the zero bytes with which a C string ends.
fn trim_text(chunk: &StoredChunk, streams: &mut Streams, edits: &mut Edits) -> Option<Vec<u8>> {
    fn trimmed(text: &[u8]) -> &[u8] {
        &text[..text.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]
    }
    edits.note(format!("dropped the zero bytes that ended the text in {}", chunk.kind));
    let data = &chunk.data;
    if let Some(stream) = compressed::stream(chunk.kind, data) {
        let text = streams.content(stream, edits)?;
        return Some([&data[..data.len() - stream.len()], &compress(trimmed(&text))].concat());
    }
    let mut start = after_strings(data, 0, 1)?;
    if &chunk.kind.0 == b"iTXt" {
        start = after_strings(data, start + 2, 2)?;
    }
    Some([&data[..start], trimmed(&data[start..])].concat())
}

/// The chunk's data without the fault, and what was done.
fn mend_value(rule: Rule, data: &[u8], known: &Known) -> Option<(Vec<u8>, &'static str)> {
    let after_keyword = after_strings(data, 0, 1);
    let mut mended = data.to_vec();
    let change = match rule {
        Rule::SpltNameUnique => return None,
        _ if rule.aspect() == Aspect::Name => {
            let end = after_keyword? - 1;
            mended.splice(..end, legal_keyword(&data[..end]));
            "made the keyword or name legal"
        }
        Rule::ScalFields => {
            mended = data.strip_suffix(&[0])?.to_vec();
            "dropped the closing zero byte"
        }
        Rule::ItxtUnusedMethod => {
            *mended.get_mut(after_keyword? + 1)? = 0;
            "cleared the unused compression method"
        }
        Rule::ItxtLanguage => {
            let start = after_keyword? + 2;
            let end = after_strings(data, start, 1)? - 1;
            if data[start..end].contains(&b'_') {
                mended[start..end].iter_mut().filter(|byte| **byte == b'_').for_each(|byte| *byte = b'-');
                "wrote the language tag with hyphens"
            } else {
                mended.drain(start..end);
                "dropped the malformed language tag"
            }
        }
        Rule::ExifHeader => {
            mended = data.strip_prefix(b"Exif\0\0")?.to_vec();
            "dropped JPEG's prefix"
        }
        Rule::BkgdHighBits | Rule::TrnsHighBits => {
            let mask = known.header?.max_sample().to_be_bytes();
            mended.iter_mut().zip(mask.iter().cycle()).for_each(|(byte, mask)| *byte &= mask);
            "cleared the bits above the bit depth"
        }
        Rule::TrnsLength if known.header?.colour_type == ColourType::Indexed => {
            mended.truncate(known.palette_entries()?);
            "dropped the alpha values past the palette, so that decoders apply the rest,"
        }
        Rule::SpltFrequencyOrder => {
            let start = after_keyword? + 1;
            let size = if *data.get(start - 1)? == 8 { 6 } else { 10 };
            let mut entries: Vec<_> = data[start..].chunks_exact(size).collect();
            entries.sort_by_key(|entry| std::cmp::Reverse(&entry[size - 2..]));
            mended.splice(start.., entries.concat());
            "sorted the entries by frequency"
        }
        _ => return None,
    };
    Some((mended, change))
}

/// #11keywords: the printable words of a keyword, with one space between them, in at most 79 bytes.
fn legal_keyword(keyword: &[u8]) -> Vec<u8> {
    let words = keyword.split(|byte| !matches!(byte, 33..=126 | 161..=255)).filter(|word| !word.is_empty());
    let mut legal = words.take(79).collect::<Vec<_>>().join(&b' ');
    legal.truncate(79);
    if legal.is_empty() { b"Unnamed".to_vec() } else { legal.trim_ascii_end().to_vec() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_keyword_keeps_what_it_can() {
        assert_eq!(legal_keyword(b" Creation \t Time\xa0"), b"Creation Time");
        assert_eq!(legal_keyword(&[&[b'k'; 78][..], b" tail"].concat()), [b'k'; 78]);
        assert_eq!(legal_keyword(b" "), b"Unnamed");
    }
}
