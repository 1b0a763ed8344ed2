//! #4Concepts.ColourSpaces: the samples stay in the same colour space.

use super::{
    pair::Pair,
    reading::{Reading, value},
};
use crate::{
    exchange::Claim,
    support::text::count,
    verdict::{Judgement, Symptom, Verdict},
};
use pngcert_codec::{
    ChunkType, Rule,
    chunks::{Chromaticities, Chunk},
};

/// #11sRGB. Programs round these in their own ways, by up to `ROUNDING`.
const SRGB_GAMMA: u32 = 45455;
const SRGB_POINTS: [[u32; 2]; 4] = [[31270, 32900], [64000, 33000], [30000, 60000], [15000, 6000]];
const ROUNDING: u32 = 100;

/// The chunks that give a colour space, each with its priority. The lowest number counts.
fn priority(value: &Chunk) -> Option<u8> {
    match value {
        Chunk::CodePoints(_) => Some(1),
        Chunk::Profile(_) => Some(2),
        Chunk::Srgb(_) => Some(3),
        Chunk::Gamma(gamma) if gamma.value == 0 => None,
        Chunk::Gamma(_) | Chunk::Chromaticities(_) => Some(4),
        _ => None,
    }
}

fn colour_chunks(side: &Reading) -> impl Iterator<Item = &Chunk> {
    side.values.iter().filter(|value| priority(value).is_some())
}

/// The chunks that a viewer goes by.
fn governing(side: &Reading) -> Vec<&Chunk> {
    let first = colour_chunks(side).filter_map(priority).min();
    colour_chunks(side).filter(|value| priority(value) == first).collect()
}

fn points(chunk: &Chromaticities) -> [[u32; 2]; 4] {
    [chunk.white, chunk.red, chunk.green, chunk.blue]
}

fn describe(value: &Chunk) -> String {
    match value {
        Chunk::Gamma(gamma) => format!("gAMA {}", gamma.value),
        Chunk::Chromaticities(chunk) => format!("cHRM {:?}", points(chunk).as_flattened()),
        Chunk::Srgb(srgb) => format!("sRGB with intent {}", srgb.intent),
        Chunk::Profile(profile) => {
            format!("iCCP of {}, CRC {:08x}", count(profile.data.len(), "byte"), crc32fast::hash(&profile.data))
        }
        Chunk::CodePoints(codes) => {
            format!("cICP {}, {}, 0, {}", codes.primaries, codes.transfer, u8::from(codes.full_range))
        }
        other => other.chunk_type().to_string(),
    }
}

fn describe_all(values: &[&Chunk]) -> String {
    if values.is_empty() {
        return "no colour space".into();
    }
    values.iter().copied().map(describe).collect::<Vec<_>>().join(" and ")
}

/// Whether a chunk gives sRGB, or is commonly taken for it. Of a profile we read no more than its description.
fn stands_for_srgb(value: &Chunk) -> bool {
    let is_near = |one: &u32, other: &u32| one.abs_diff(*other) <= ROUNDING;
    match value {
        Chunk::Gamma(gamma) => is_near(&gamma.value, &SRGB_GAMMA),
        Chunk::Chromaticities(chunk) => {
            points(chunk).as_flattened().iter().zip(SRGB_POINTS.as_flattened()).all(|(one, other)| is_near(one, other))
        }
        Chunk::Profile(profile) => {
            let spellings: [&[u8]; 2] = [b"sRGB", b"s\0R\0G\0B"];
            spellings.iter().any(|name| profile.data.windows(name.len()).any(|window| window == *name))
        }
        Chunk::CodePoints(codes) => codes.primaries == 1 && codes.transfer == 13 && codes.full_range,
        _ => true,
    }
}

pub fn differences(pair: &Pair) -> Vec<Judgement> {
    let mut found = Vec::new();
    let mut dropped = Vec::new();
    for old in colour_chunks(pair.before) {
        match colour_chunks(pair.after).find(|new| new.chunk_type() == old.chunk_type()) {
            Some(new) => found.extend(changed(pair, old, new)),
            None if !pair.after.has(old.chunk_type()) => dropped.push(old.chunk_type()),
            None => {}
        }
    }
    found.extend(overruled(pair).or_else(|| fallen_back(pair)));
    if !dropped.is_empty() {
        let names: Vec<_> = dropped.iter().map(ChunkType::to_string).collect();
        let [old, new] = [pair.before, pair.after].map(|side| describe_all(&governing(side)));
        let effect = if old == new { String::new() } else { format!(", which leaves {new}") };
        let actual = format!("a file without {}{effect}", names.join(", "));
        let expected = "the original's colour chunks";
        found.push(pair.breach(Rule::EditorKnownKept, Symptom::MissingMetadata, expected, &actual));
    }
    found
}

/// Compares two chunks of one type.
fn changed(pair: &Pair, old: &Chunk, new: &Chunk) -> Option<Judgement> {
    let is_tolerable = match (old, new) {
        _ if old == new => return None,
        // The name is only a label.
        (Chunk::Profile(old), Chunk::Profile(new)) if old.data == new.data => return None,
        // Grey and colour need different profiles, and we can't tell whether two of them agree.
        (Chunk::Profile(_), _) => pair.before.is_grey() != pair.after.is_grey(),
        // Beside sRGB these are a fallback with set values.
        (Chunk::Gamma(_) | Chunk::Chromaticities(_), _) => value!(pair.after, Srgb).is_some() && stands_for_srgb(new),
        _ => false,
    };
    let judgement = pair.changed(Rule::EditorColourSpace, &describe(old), &describe(new));
    Some(if is_tolerable { judgement.at_most(Verdict::Advisory) } else { judgement })
}

/// For a copy that a viewer shows by a chunk that the editor added.
fn overruled(pair: &Pair) -> Option<Judgement> {
    let old = governing(pair.before);
    let new = governing(pair.after);
    let added = new.iter().find(|value| !pair.before.has(value.chunk_type()))?;
    let are_srgb = |values: &[&Chunk]| values.iter().copied().all(stands_for_srgb);
    let is_other_space = match (old.first(), added) {
        // To say what was left unsaid may be the editor's job.
        (None, _) => false,
        (Some(Chunk::Gamma(_) | Chunk::Chromaticities(_)), Chunk::Gamma(_) | Chunk::Chromaticities(_)) => false,
        // No power has sRGB's curve, so the image shows darker.
        (Some(Chunk::Srgb(_)), Chunk::Gamma(_) | Chunk::Chromaticities(_)) => true,
        _ => are_srgb(&old) != are_srgb(&new),
    };
    let judgement = pair.changed(Rule::EditorColourSpace, &describe_all(&old), &describe_all(&new));
    Some(if is_other_space { judgement } else { judgement.at_most(Verdict::Advisory) })
}

/// For a copy that has lost sRGB and kept the gAMA that stood beside it, which shows darker. An editor that doesn't
/// know sRGB has to drop it, and one that strips was asked to.
fn fallen_back(pair: &Pair) -> Option<Judgement> {
    let old = governing(pair.before);
    let new = governing(pair.after);
    let [srgb @ Chunk::Srgb(_)] = old[..] else { return None };
    let has_power = new.iter().any(|value| matches!(value, Chunk::Gamma(_)));
    let is_at_fault = has_power && pair.claims.knows(srgb.chunk_type()) && !pair.claims.has(Claim::Strips);
    is_at_fault.then(|| pair.changed(Rule::EditorColourSpace, &describe(srgb), &describe_all(&new)))
}
