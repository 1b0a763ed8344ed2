//! #11hIST: each colour keeps its share, on any scale and in any order of the palette.

use super::{Pair, ParsedFile};
use crate::equivalence::value_in;
use pngcert_codec::{Rule, Samples, chunks::Transparency};
use pngcert_core::verdict::Judgement;
use std::collections::BTreeMap;

/// By RGBA. Entries of one colour count together, since an editor may join them.
type Tally = BTreeMap<[u8; 4], f64>;

/// #11hIST calls the frequencies approximate and sets no bound. We let a share be off by this part of itself, which is
/// far less than a frequency that belongs to another colour is.
const SLACK: f64 = 0.02;

/// `frequencies` has one for each palette entry.
fn tally(side: &ParsedFile, frequencies: impl Iterator<Item = f64>, with_alpha: bool) -> Option<Tally> {
    let alphas = match side.transparency() {
        Some(Transparency::Palette(alphas)) if with_alpha => &alphas[..],
        _ => &[],
    };
    let mut tally = Tally::new();
    for (index, (&[red, green, blue], frequency)) in side.palette()?.entries.iter().zip(frequencies).enumerate() {
        *tally.entry([red, green, blue, alphas.get(index).copied().unwrap_or(255)]).or_default() += frequency;
    }
    Some(tally)
}

fn stated(side: &ParsedFile, with_alpha: bool) -> Option<Tally> {
    tally(side, value_in!(side.values, Histogram)?.frequencies.iter().copied().map(f64::from), with_alpha)
}

/// What the static image's pixels say, and what they say with those of the frames.
fn counted(side: &ParsedFile, with_alpha: bool) -> [Option<Tally>; 2] {
    let mut counts = [0.0; 256];
    let mut add = |images: Vec<&Samples>| {
        for index in images.iter().flat_map(|samples| samples.values()) {
            counts[usize::from(index)] += 1.0;
        }
        tally(side, counts.into_iter(), with_alpha)
    };
    let static_image = side.samples.as_ref();
    let other_frames = side.frames.iter().map(|(_, samples)| samples).filter(|&frame| Some(frame) != static_image);
    [add(Vec::from_iter(static_image)), add(other_frames.collect())]
}

/// The first colour whose frequency in `new` is not that of `old` on the new scale, with both frequencies.
fn misfit(old: &Tally, new: &Tally) -> Option<([u8; 4], f64, f64)> {
    let old_of = |colour| old.get(colour).copied().unwrap_or_default();
    let old_total: f64 = new.keys().map(old_of).sum();
    let new_total: f64 = new.values().sum();
    new.iter().find_map(|(colour, &frequency)| {
        let share = old_of(colour) / old_total.max(1.0);
        let expected = share * new_total;
        // Rounding may add one to each entry, and so that many to the total.
        let allowed = 1.0 + SLACK * expected + share * new.len() as f64;
        ((frequency - expected).abs() > allowed).then_some((*colour, expected, frequency))
    })
}

pub fn difference(pair: &Pair) -> Option<Judgement> {
    let Pair { before, after, .. } = pair;
    let with_alpha = before.is_indexed() && after.is_indexed();
    let old = stated(before, with_alpha)?;
    let mut new = stated(after, with_alpha)?;
    if after.is_indexed() && new.keys().any(|colour| !old.contains_key(colour)) {
        // An entry that no pixel uses is free to change its colour, as it does when tRNS is cut short.
        let [_, used] = counted(after, with_alpha);
        let used = used?;
        new.retain(|colour, _| old.contains_key(colour) || used.get(colour).is_some_and(|&count| count > 0.0));
    }
    let has_new_colours = new.keys().any(|colour| !old.contains_key(colour));
    if old == new || (has_new_colours && !after.is_indexed()) {
        // Of a palette that is suggested anew, only the editor knows the frequencies.
        return None;
    }
    let mut wrong = misfit(&old, &new);
    if after.is_indexed() && (wrong.is_some() || has_new_colours) {
        let misfits = counted(after, with_alpha).map(|counted| misfit(&counted?, &new));
        if misfits.contains(&None) {
            return None;
        }
        if has_new_colours {
            wrong = misfits[0];
        }
    }
    let (colour, expected, actual) = wrong?;
    let expected = format!("hIST with a frequency near {expected:.0} for RGBA {colour:?}");
    Some(pair.changed(Rule::EditorHistogram, &expected, &actual.to_string()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn greys(frequencies: &[f64]) -> Tally {
        (0..).zip(frequencies).map(|(grey, &frequency)| ([grey; 4], frequency)).collect()
    }

    #[test]
    fn another_scale_fits_and_another_order_does_not() {
        let old = greys(&[1.0, 700.0, 2000.0]);
        assert_eq!(misfit(&old, &greys(&[33.0, 22937.0, 65535.0])), None);
        assert_eq!(misfit(&old, &greys(&[1.0, 90.0, 255.0])), None);
        assert_eq!(misfit(&old, &greys(&[700.0, 1.0, 2000.0])).map(|(colour, ..)| colour), Some([0; 4]));
    }
}
