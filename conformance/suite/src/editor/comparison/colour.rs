//! #4Concepts.ColourSpaces: the samples stay in the same colour space.

use super::{Agreement, Pair, ParsedFile};
use crate::equivalence::{
    colour::{description, priority, space::Space, understood_space},
    value_in,
};
use pngcert_codec::{
    Rule,
    chunks::{Chromaticities, Chunk, Gamma},
};
use pngcert_core::verdict::{Judgement, Symptom, Verdict};
use pngcert_support::text::count;

/// #11sRGB, in 100,000ths. Programs round these in their own ways, but keep three decimals, so `ROUNDING` is 0.001.
const SRGB_GAMMA: u32 = 45455;
const SRGB_POINTS: [[u32; 2]; 4] = [[31270, 32900], [64000, 33000], [30000, 60000], [15000, 6000]];
const ROUNDING: u32 = 100;

/// The names of the sRGB profiles that are made of lookup tables, which we can't work out.
const SRGB_TABLE_PROFILES: [&str; 2] = ["sRGB v4 ICC preference", "sRGB IEC61966"];

/// A gamma of 0 has no meaning, so viewers pass over it.
fn colour_chunks(side: &ParsedFile) -> impl Iterator<Item = &Chunk> {
    let values = side.values.iter().filter(|value| !matches!(value, Chunk::Gamma(Gamma { value: 0 })));
    values.filter(|value| priority(value.chunk_type()).is_some())
}

/// The chunks that a viewer goes by.
fn governing(side: &ParsedFile) -> Vec<&Chunk> {
    let first = colour_chunks(side).filter_map(|value| priority(value.chunk_type())).min();
    colour_chunks(side).filter(|value| priority(value.chunk_type()) == first).collect()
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

/// Whether a chunk gives sRGB, or is commonly taken for it.
fn stands_for_srgb(value: &Chunk) -> bool {
    let is_near = |one: &u32, other: &u32| one.abs_diff(*other) <= ROUNDING;
    match value {
        Chunk::Gamma(gamma) => is_near(&gamma.value, &SRGB_GAMMA),
        Chunk::Chromaticities(chunk) => {
            points(chunk).as_flattened().iter().zip(SRGB_POINTS.as_flattened()).all(|(one, other)| is_near(one, other))
        }
        Chunk::Profile(profile) => is_srgb_profile(value, &profile.data),
        Chunk::CodePoints(codes) => codes.primaries == 1 && codes.transfer == 13 && codes.full_range,
        _ => true,
    }
}

fn are_srgb(values: &[&Chunk]) -> bool {
    values.iter().copied().all(stands_for_srgb)
}

/// A profile is known by its curves and primaries, since many a wide or linear one has "sRGB" in its name. One of that
/// name may have the power of 2.2 that gAMA has for sRGB.
fn is_srgb_profile(value: &Chunk, profile: &[u8]) -> bool {
    let description = description(profile);
    let Some(space) = understood_space(&[value]) else {
        return SRGB_TABLE_PROFILES.iter().any(|name| description.contains(name));
    };
    let is_like = |other: Space| space.has_curves_of(&other) && space.has_primaries_of(&other);
    let power = understood_space(&[&Gamma { value: SRGB_GAMMA }.into()]);
    is_like(Space::srgb()) || (description.contains("sRGB") && power.is_some_and(is_like))
}

pub fn compare(pair: &Pair) -> Agreement {
    let is_read =
        |side: &ParsedFile| !side.lacks_values || !side.unsound_chunks().any(|chunk| priority(chunk.kind).is_some());
    if let Some(reason) = pair.obstacle(is_read) {
        return Agreement::not_compared(reason);
    }
    let mut found = Vec::new();
    for old in colour_chunks(pair.before) {
        found.extend(counterpart(pair.after, old).and_then(|new| changed(pair, old, new)));
    }
    found.extend(overruled(pair));
    let mut result = Agreement::of(found);
    if !pair.policy.keeps_appearance {
        result = result.and(Agreement::of(fallen_back(pair)));
    } else if !result.fails() {
        let shown = appearance(pair);
        // The failure says all that the advisories would.
        if shown.fails() {
            return shown;
        }
        result = result.and(shown);
    }
    result.and(Agreement::of(dropped(pair)))
}

/// The side's colour chunk of the same type as `value`.
fn counterpart<'a>(side: &'a ParsedFile, value: &Chunk) -> Option<&'a Chunk> {
    colour_chunks(side).find(|other| other.chunk_type() == value.chunk_type())
}

fn dropped(pair: &Pair) -> Option<Judgement> {
    let kinds = colour_chunks(pair.before).map(Chunk::chunk_type);
    let names: Vec<_> = kinds.filter(|&kind| !pair.after.has(kind)).map(|kind| kind.to_string()).collect();
    if names.is_empty() {
        return None;
    }
    let [old, new] = [pair.before, pair.after].map(|side| describe_all(&governing(side)));
    let effect = if old == new { String::new() } else { format!(", which leaves {new}") };
    let actual = format!("a file without {}{effect}", names.join(", "));
    Some(pair.breach(Rule::EditorKnownKept, Symptom::MissingMetadata, "the original's colour chunks", &actual))
}

/// Whether a viewer shows the same colours. It takes a file with no colour space for sRGB.
fn appearance(pair: &Pair) -> Agreement {
    let old = governing(pair.before);
    let new = governing(pair.after);
    let differs = |symptom| {
        let actual = format!("{}, which viewers may show in other colours", describe_all(&new));
        Agreement::of([pair.breach(Rule::EditorColourSpace, symptom, &describe_all(&old), &actual)])
    };
    if !new.iter().any(|value| is_new(pair, value)) {
        return if is_harmful_loss(&old, &new) { differs(Symptom::MissingMetadata) } else { Agreement::Same };
    }
    if are_srgb(&old) && are_srgb(&new) {
        return Agreement::Same;
    }
    let (Some(old_space), Some(new_space)) = (understood_space(&old), understood_space(&new)) else {
        return Agreement::not_compared(format!(
            "we can't tell whether {} agrees with {}",
            describe_all(&new),
            describe_all(&old)
        ));
    };
    // Grey pixels look the same under any primaries.
    let is_grey = pair.before.is_grey() || pair.after.is_grey();
    let is_same = old_space.has_curves_of(&new_space) && (is_grey || old_space.has_primaries_of(&new_space));
    if is_same { Agreement::Same } else { differs(Symptom::WrongMetadata) }
}

/// Whether a colour chunk of the copy says something that none of the original did.
fn is_new(pair: &Pair, value: &Chunk) -> bool {
    counterpart(pair.before, value).is_none_or(|old| changed(pair, old, value).is_some())
}

/// For a copy whose governing chunks, `new`, were all in the original.
fn is_harmful_loss(old: &[&Chunk], new: &[&Chunk]) -> bool {
    let is_in = |values: &[&Chunk], value: &Chunk| values.iter().any(|other| other.chunk_type() == value.chunk_type());
    let has_stated_srgb = matches!(new, [Chunk::Profile(_) | Chunk::Srgb(_)]) && are_srgb(new);
    old.iter().filter(|value| !is_in(new, value)).any(|lost| match lost {
        // These two say sRGB outright, which neither a power nor silence does.
        Chunk::Srgb(_) | Chunk::CodePoints(_) => !(stands_for_srgb(lost) && has_stated_srgb),
        Chunk::Chromaticities(_) => !stands_for_srgb(lost),
        // Without gAMA, viewers ignore cHRM too. Without a profile, they go by the chunks that stood beside it.
        _ => !(are_srgb(old) && are_srgb(new)),
    })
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
        (Chunk::Gamma(_) | Chunk::Chromaticities(_), _) => {
            value_in!(pair.after.values, Srgb).is_some() && stands_for_srgb(new)
        }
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
    let is_at_fault = has_power && pair.policy.knows(srgb.chunk_type()) && !pair.policy.strips;
    is_at_fault.then(|| pair.changed(Rule::EditorColourSpace, &describe(srgb), &describe_all(&new)))
}
