//! Ancillary chunks that break a rule: mends what has one plain reading, and drops the rest.

use super::{
    Choice,
    edits::{Edits, Result, Unrepairable},
    found::FoundChunk,
    stream::{self, Crcs, Expected},
    values::{self, Parsed},
};
use crate::{
    Aspect, ChunkType, Finding, Rule, Subject,
    chunks::{ColourType, Kind, Known, compressed},
    compression::compress,
};
use std::collections::HashSet;

/// A chunk has no more errors than this that can be mended one after another.
const MOST_MENDS: usize = 6;

/// The chunks are in a legal order by now. Those of an animation are left to their own step.
pub(super) fn mend(chunks: &mut Vec<FoundChunk>, edits: &mut Edits) -> Result<()> {
    let edition = edits.options.edition;
    let known = &mut Known::default();
    let mut seen = HashSet::new();
    for mut chunk in std::mem::take(chunks) {
        let kind = chunk.kind;
        let is_single = Kind::of(kind).is_some_and(|kind| kind.once.is_some() && kind.since <= edition);
        let reason = if kind.is_critical() {
            // An error here is left to the final check.
            values::read(&chunk, known, edits)?;
            None
        } else if !kind.is_letters() || kind.has_reserved_bit() {
            Some("its type is illegal".into())
        } else if is_single && seen.contains(&kind) {
            Some("only one is allowed".into())
        } else if matches!(&kind.0, b"acTL" | b"fcTL") {
            None
        } else {
            match mend_chunk(&mut chunk, known, edits)? {
                Some(error) => Some(reason_to_drop(&chunk, error, edits)?),
                None => None,
            }
        };
        if let Some(reason) = reason {
            edits.note_dropped(&chunk, reason);
            continue;
        }
        if is_single {
            seen.insert(kind);
        }
        chunks.push(chunk);
    }
    let lacks = |kind: &[u8; 4]| !seen.contains(&ChunkType(*kind));
    let checks_mdcv = Rule::MdcvNeedsCicp.level(edition).is_some();
    edits.drop_chunks(chunks, |chunk| match &chunk.kind.0 {
        b"hIST" if lacks(b"PLTE") => Some("there is no palette for it to describe"),
        b"mDCV" if checks_mdcv && lacks(b"cICP") => Some("it means nothing without cICP"),
        _ => None,
    });
    Ok(())
}

/// A value that is an error only until the next edition is no mistake, and is dropped only if the caller says so.
fn reason_to_drop(chunk: &FoundChunk, error: Finding, edits: &Edits) -> Result<String> {
    if error.rule == Rule::ChrmValueRange && chunk.is_confirmed() && !edits.options.drops_negative_chrm {
        let reason = format!("the file can be valid only without its cHRM, which sets its colours: {}", error.message);
        return Err(Unrepairable::Undecided { reason, choices: vec![Choice::DropNegativeChrm] });
    }
    Ok(error.message)
}

/// Returns the error that could not be mended, if there is one.
fn mend_chunk(chunk: &mut FoundChunk, known: &mut Known, edits: &mut Edits) -> Result<Option<Finding>> {
    // A mend is listed only if the chunk is kept.
    let listed = std::mem::take(&mut edits.changes);
    let mut last_error = None;
    for _ in 0..=MOST_MENDS {
        let Parsed::Invalid(error) = values::read(chunk, known, edits)? else {
            let mends = std::mem::replace(&mut edits.changes, listed);
            mends.into_entries().into_iter().for_each(|change| edits.note_about(chunk, change));
            return Ok(None);
        };
        let mended = match error.rule {
            Rule::TextNull | Rule::ZtxtNull | Rule::ItxtNull => trim_text(chunk, edits),
            rule if rule == Rule::DeflateComplete || rule.subject() == Subject::Zlib => mend_stream(chunk, edits)?,
            _ => mend_value(error.rule, &chunk.data, known).map(|(data, change)| {
                edits.note(format!("{change} in {}", chunk.kind));
                data
            }),
        };
        last_error = Some(error);
        match mended {
            Some(data) if data != chunk.data => chunk.data = data,
            _ => break,
        }
    }
    edits.changes = listed;
    Ok(last_error)
}

/// Where the field after a keyword starts, or after `count` strings that start at `from`.
fn after_strings(data: &[u8], from: usize, count: usize) -> Option<usize> {
    let zeros = data.iter().enumerate().skip(from).filter(|&(_, &byte)| byte == 0);
    zeros.map(|(index, _)| index + 1).nth(count - 1)
}

fn mend_stream(chunk: &FoundChunk, edits: &mut Edits) -> Result<Option<Vec<u8>>> {
    let Some(stream) = compressed::stream(chunk.kind, &chunk.data) else { return Ok(None) };
    let fields = &chunk.data[..chunk.data.len() - stream.len()];
    let name = format!("the compressed data in {}", chunk.kind);
    let crcs = if chunk.is_confirmed() { Crcs::RightInOneChunk } else { Crcs::Wrong };
    let expected = Expected { name: &name, length: None, trailing: Rule::ZlibTrailingBytes, crcs };
    let inflated = stream::scan(stream, None, edits)?;
    match stream::mend(stream, &inflated, expected, edits) {
        Ok(stream) => Ok(stream.map(|stream| [fields, &stream].concat())),
        Err(Unrepairable::Fault(_)) => Ok(None),
        Err(limit) => Err(limit),
    }
}

/// Drops the zero bytes with which a C string ends.
fn trim_text(chunk: &FoundChunk, edits: &mut Edits) -> Option<Vec<u8>> {
    fn trimmed(text: &[u8]) -> &[u8] {
        &text[..text.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]
    }
    edits.note(format!("dropped the zero bytes that ended the text in {}", chunk.kind));
    let data = &chunk.data;
    if let Some(stream) = compressed::stream(chunk.kind, data) {
        let text = stream::content(stream, edits)?;
        return Some([&data[..data.len() - stream.len()], &compress(trimmed(&text))].concat());
    }
    let mut start = after_strings(data, 0, 1)?;
    if &chunk.kind.0 == b"iTXt" {
        start = after_strings(data, start + 2, 2)?;
    }
    Some([&data[..start], trimmed(&data[start..])].concat())
}

/// The chunk's data without the error, and what was done.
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
            "dropped the alpha values past the palette"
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
