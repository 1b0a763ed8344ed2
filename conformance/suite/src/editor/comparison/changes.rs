//! What an edit did, whether or not it was allowed to.

use super::{Pair, ParsedFile};
use pngcert_codec::{
    ChunkType, Rule,
    chunks::{ColourType, Header},
};
use pngcert_support::text::count;
use std::collections::BTreeMap;

/// How many chunk types one line names.
const MOST_NAMED: usize = 20;

/// Such as "interlaced RGBA at 16 bits".
fn format(side: &ParsedFile) -> Option<String> {
    let Header { colour_type, bit_depth, interlaced, .. } = side.header()?;
    let colour = match colour_type {
        ColourType::Grey => "grey",
        ColourType::GreyAlpha => "grey with alpha",
        ColourType::Indexed => "indexed",
        ColourType::Rgb => "RGB",
        _ => "RGBA",
    };
    Some(format!("{}{colour} at {}", if interlaced { "interlaced " } else { "" }, count(bit_depth.into(), "bit")))
}

fn data_by_type(side: &ParsedFile) -> BTreeMap<ChunkType, Vec<&[u8]>> {
    let mut found: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for chunk in side.stored.chunks.iter().filter(|chunk| chunk.kind != ChunkType::IHDR) {
        found.entry(chunk.kind).or_default().push(&chunk.data[..]);
    }
    found
}

/// A few words for each thing, such as "dropped tEXt, tIME".
pub fn changes(&Pair { before, after, .. }: &Pair) -> Vec<String> {
    let mut lines = Vec::new();
    if let (Some(old), Some(new)) = (format(before), format(after)) {
        if old != new {
            lines.push(format!("{old} became {new}"));
        }
    }
    if !before.is_png() || !after.is_png() {
        return lines;
    }
    let [old, new] = [before, after].map(data_by_type);
    let mut name = |verb: &str, kinds: Vec<&ChunkType>| {
        if !kinds.is_empty() {
            let names: Vec<_> = kinds.iter().take(MOST_NAMED).map(|kind| kind.to_string()).collect();
            lines.push(format!(
                "{verb} {}{}",
                names.join(", "),
                if kinds.len() > MOST_NAMED { " and more" } else { "" }
            ));
        }
    };
    name("rewrote", old.keys().filter(|kind| new.get(kind).is_some_and(|data| *data != old[kind])).collect());
    name("added", new.keys().filter(|kind| !old.contains_key(kind)).collect());
    name("dropped", old.keys().filter(|kind| !new.contains_key(kind)).collect());
    if before.stored.trailing != after.stored.trailing {
        let [old, new] = [before, after].map(|side| count(side.stored.trailing.len(), "byte"));
        lines.push(format!("the {old} after the last chunk became {new}"));
    }
    lines
}

/// The errors that a strict decoder refuses a file for, and that we read past.
pub fn notes(pair: &Pair) -> Vec<String> {
    let mut lines = Vec::new();
    for (name, side) in pair.sides().into_iter().filter(|(_, side)| side.has_image()) {
        if side.report.findings.iter().any(|finding| finding.rule == Rule::ZlibWindowDistance) {
            lines.push(format!("{name} declares a zlib window that is too small, and was read with the largest"));
        }
        if side.report.refusal.as_ref().is_some_and(|refusal| refusal.rule == Rule::ChunkCrc) {
            lines.push(format!("{name} has a wrong CRC, and was read in spite of it"));
        }
    }
    lines
}
