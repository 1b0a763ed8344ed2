//! A known chunk that remains means what it meant, and one that is dropped is named.

use super::{Agreement, Pair, ParsedFile, background, bits, exif, histogram, text, unsound};
use crate::equivalence::value_in;
use pngcert_codec::{
    ChunkType, Rule,
    chunks::{Calibration, Chunk, ColourType, PixelDensity},
};
use pngcert_core::verdict::{Judgement, Symptom, Verdict};
use std::collections::{BTreeMap, HashSet};

/// The most that rounding to four digits changes a number by, as a part of it: 1.0005 becomes 1.000 or 1.001.
const ROUNDING: f64 = 0.0005;

pub fn compare(pair: &Pair) -> Agreement {
    if let Some(reason) = pair.obstacle(|side| !side.lacks_values) {
        return Agreement::not_compared(reason);
    }
    let mut dropped = Vec::new();
    let mut result = Agreement::of(background::difference(pair)).and(against_samples(pair));
    result = result.and(exif::compare_tags(pair, &mut dropped)).and(unsound::compare(pair, &mut dropped));

    let mut found = text::differences(pair, &mut dropped);
    found.extend(time(pair));
    found.extend(suggested_palette(pair));
    let new_values = by_type(pair.after);
    for (kind, old) in by_type(pair.before) {
        match Treatment::of(pair, old[0]) {
            Treatment::Elsewhere => {}
            _ if !pair.after.has(kind) => dropped.push(kind.to_string()),
            Treatment::MayChange => {}
            Treatment::Verbatim => {
                found.extend(verbatim(pair, &old, new_values.get(&kind).map_or(&[], Vec::as_slice), &mut dropped));
            }
        }
    }
    if !dropped.is_empty() {
        let actual = format!("a file without {}", dropped.join(", "));
        found.push(pair.breach(Rule::EditorKnownKept, Symptom::MissingMetadata, "the original's chunks", &actual));
    }
    result.and(Agreement::of(found))
}

/// hIST and sBIT are true or false of the samples.
fn against_samples(pair: &Pair) -> Agreement {
    let has_either = |side: &ParsedFile| {
        value_in!(side.values, Histogram).is_some() || value_in!(side.values, SignificantBits).is_some()
    };
    if !has_either(pair.before) && !has_either(pair.after) {
        return Agreement::Same;
    }
    match pair.obstacle(|side| side.has_image() && side.is_within_limits()) {
        Some(reason) => Agreement::not_compared(reason),
        None => {
            Agreement::of([histogram::difference(pair), bits::difference(pair), bits::loss(pair)].into_iter().flatten())
        }
    }
}

fn by_type(side: &ParsedFile) -> BTreeMap<ChunkType, Vec<&Chunk>> {
    let mut values: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for value in &side.values {
        values.entry(value.chunk_type()).or_default().push(value);
    }
    values
}

enum Treatment {
    /// Another part of the comparison speaks of it, even if it is dropped.
    Elsewhere,
    /// It has rules of its own on how it may change.
    MayChange,
    /// Its value doesn't depend on the image's format.
    Verbatim,
}

impl Treatment {
    fn of(pair: &Pair, value: &Chunk) -> Self {
        use Chunk::*;
        match value {
            Header(_) | Transparency(_) | AnimationControl(_) => Self::Elsewhere,
            Text(_) | CompressedText(_) | InternationalText(_) => Self::Elsewhere,
            Gamma(_) | Chromaticities(_) | Srgb(_) | Profile(_) | CodePoints(_) => Self::Elsewhere,
            Palette(_) if pair.before.is_indexed() => Self::Elsewhere,
            SignificantBits(_) if bits::is_said_by_depth(pair) => Self::Elsewhere,
            Palette(_) | SignificantBits(_) | Background(_) | Histogram(_) | Exif(_) | Time(_) => Self::MayChange,
            _ => Self::Verbatim,
        }
    }
}

/// Compares the chunks of one type. Those that only the copy has may be the editor's very job.
fn verbatim(pair: &Pair, old: &[&Chunk], new: &[&Chunk], dropped: &mut Vec<String>) -> Option<Judgement> {
    let bytes = |values: &[&Chunk]| values.iter().map(|value| value.to_bytes()).collect::<HashSet<_>>();
    let [old_bytes, new_bytes] = [old, new].map(bytes);
    let missing = *old.iter().find(|value| !new_bytes.contains(&value.to_bytes()))?;
    let Some(&added) = new.iter().find(|value| !old_bytes.contains(&value.to_bytes())) else {
        // With no sound chunk left, the copy's fault is a difference already.
        dropped.extend((!new.is_empty()).then(|| format!("one {}", missing.chunk_type())));
        return None;
    };
    let changed = pair.changed(Rule::EditorValues, &describe(missing), &describe(added));
    match (missing, added) {
        (Chunk::PixelDensity(old), Chunk::PixelDensity(new)) if is_same_shape(old, new) => None,
        (Chunk::Scale(old), Chunk::Scale(new)) if old.unit == new.unit => {
            respelt([(&old.width, &new.width), (&old.height, &new.height)], changed)
        }
        (Chunk::Calibration(old), Chunk::Calibration(new)) if differ_in_parameters_alone(old, new) => {
            respelt(old.parameters.iter().zip(&new.parameters), changed)
        }
        // #12Suggested-palettes: an editor may have a better suggestion.
        (Chunk::SuggestedPalette(_), _) => Some(changed.at_most(Verdict::Advisory)),
        _ => Some(changed),
    }
}

/// #11pHYs: with no unit, only the ratio has a meaning.
fn is_same_shape(old: &PixelDensity, new: &PixelDensity) -> bool {
    let are_ratios = old.unit == 0 && new.unit == 0 && [old.x, old.y, new.x, new.y].iter().all(|&side| side > 0);
    are_ratios && u64::from(old.x) * u64::from(new.y) == u64::from(new.x) * u64::from(old.y)
}

fn differ_in_parameters_alone(old: &Calibration, new: &Calibration) -> bool {
    let mut old = old.clone();
    old.parameters.clone_from(&new.parameters);
    old == *new
}

/// Weighs a change to numbers that are stored as text: none if they are equal, and an advisory if they were rounded.
fn respelt<'a>(numbers: impl IntoIterator<Item = (&'a String, &'a String)>, changed: Judgement) -> Option<Judgement> {
    let error = |(old, new): (&String, &String)| match (old.parse::<f64>(), new.parse::<f64>()) {
        _ if old == new => 0.0,
        (Ok(old), Ok(new)) if old.is_normal() && new.is_finite() => (new / old - 1.0).abs(),
        (Ok(0.0), Ok(0.0)) => 0.0,
        _ => f64::INFINITY,
    };
    let worst = numbers.into_iter().map(error).fold(0.0, f64::max);
    (worst > 0.0).then(|| changed.at_most(if worst <= ROUNDING { Verdict::Advisory } else { Verdict::Fail }))
}

/// The type and the fields, such as "pHYs x: 1, y: 2, unit: 0".
fn describe(value: &Chunk) -> String {
    let debug = format!("{value:?}");
    let fields = debug.split_once('{').map_or(&*debug, |(_, fields)| fields.trim_end_matches([')', '}', ' ']));
    format!("{}{fields}", value.chunk_type())
}

/// #14Ordering. Data that was only compressed anew is "changed" under one reading, so the time is then free.
fn time(pair: &Pair) -> Option<Judgement> {
    let old = value_in!(pair.before.values, Time)?;
    let new = value_in!(pair.after.values, Time)?;
    let is_needless = old != new && pair.before.stored.image_data() == pair.after.stored.image_data();
    let [old, new] = [old, new].map(|time| describe(&(*time).into()));
    is_needless.then(|| pair.changed(Rule::EditorTime, &old, &format!("{new}, with the same image data")))
}

/// #12Suggested-palettes: beside an alpha channel, PLTE was made for the image over its background.
fn suggested_palette(pair: &Pair) -> Option<Judgement> {
    let Pair { before, after, .. } = pair;
    let are_rgba = [before, after].iter().all(|side| side.colour_type() == Some(ColourType::Rgba));
    let has_same_palette = before.palette().is_some() && before.palette() == after.palette();
    let is_outdated =
        are_rgba && has_same_palette && value_in!(before.values, Background).is_some() && !background::is_same(pair);
    let expected = "no suggested PLTE, or a new one, once bKGD is changed or dropped";
    is_outdated.then(|| pair.breach(Rule::EditorSuggestedPalette, Symptom::StaleChunk, expected, "the old PLTE"))
}
