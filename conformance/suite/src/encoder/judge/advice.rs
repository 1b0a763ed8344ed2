//! The recommendations, for a file that is known to conform and to hold its picture.

use super::samples::judge_sample;
use crate::{
    encoder::Source,
    equivalence::{ALPHA, Range, value_in, wide_pixels},
};
use pngcert_codec::{Decoded, Image, Rule, Severity};
use pngcert_core::verdict::{Judgement, Symptom, Verdict};
use pngcert_protocol::Kind;

#[derive(Clone, Copy)]
struct Pair {
    index: usize,
    /// The pixel in the source.
    pixel: [u16; 4],
    /// The pixel in the file, at 16 bits.
    wide: [u16; 4],
}

pub fn judge_samples(source: &Source, image: &Image, file: &Decoded) -> Judgement {
    let pairs = || {
        source.pixels(0).zip(wide_pixels(image)).enumerate().map(|(index, (pixel, wide))| Pair { index, pixel, wide })
    };
    let is_hidden = |pair: &Pair| pair.pixel[ALPHA] == 0;
    let shown = || pairs().filter(|pair| !is_hidden(pair));
    let filling = if source.needs_scaling() || value_in!(file.chunks, SignificantBits).is_some() {
        judge_consistency(source, shown())
    } else {
        judge_needless_scaling(source, shown())
    };
    // The colour under a frame's transparent pixels is a matter of how the frames are blended.
    if source.is_animated() {
        return filling;
    }
    filling.or(|| judge_hidden_colour(source, &pairs().filter(is_hidden).collect::<Vec<_>>()))
}

fn place(source: &Source, index: usize) -> String {
    format!("x={} y={}", index % source.width as usize, index / source.width as usize)
}

/// #12Sample-depth-scaling: the low bits are best filled alike wherever a value stands.
fn judge_consistency(source: &Source, pairs: impl Iterator<Item = Pair>) -> Judgement {
    let mut first_seen = vec![[None; 4]; usize::from(source.max) + 1];
    for Pair { index, pixel, wide } in pairs {
        for channel in 0..4 {
            let first = *first_seen[usize::from(pixel[channel])][channel].get_or_insert(wide[channel]);
            if first != wide[channel] {
                let expected = format!("each {} stored alike", pixel[channel]);
                let actual = format!("{first} of 65535, and then {} at {}", wide[channel], place(source, index));
                let judgement = Judgement::new(Verdict::Advisory, Symptom::UnevenScaling, expected, actual);
                return judgement.breaking(Rule::EncoderConsistentScaling);
            }
        }
    }
    Judgement::pass()
}

/// The low bits are free where PNG lacks the depth, or sBIT disowns them. Elsewhere they change the picture a little.
fn judge_needless_scaling(source: &Source, mut pairs: impl Iterator<Item = Pair>) -> Judgement {
    let factor = Range::WIDE.0 / source.max;
    let exact = |pixel: [u16; 4]| pixel.map(|sample| sample * factor);
    let Some(Pair { index, pixel, wide }) = pairs.find(|pair| exact(pair.pixel) != pair.wide) else {
        return Judgement::pass();
    };
    let expected = format!("RGBA {:?} in 16 bits at {}, or an sBIT", exact(pixel), place(source, index));
    let actual = format!("{wide:?}: the high bits are right, in a file that is deeper than it needs to be");
    Judgement::new(Verdict::Advisory, Symptom::UnevenScaling, expected, actual).breaking(Rule::EncoderPicture)
}

/// #12Alpha-channel-creation: hidden colours are best kept if alpha is a mask, and made one if it is a shape.
fn judge_hidden_colour(source: &Source, hidden: &[Pair]) -> Judgement {
    let is_changed = |Pair { pixel, wide, .. }: &&Pair| {
        (0..ALPHA).any(|channel| judge_sample(source.range(), pixel[channel], wide[channel]) == Verdict::Fail)
    };
    let Some(Pair { index, .. }) = hidden.iter().find(is_changed) else { return Judgement::pass() };
    if hidden.iter().all(|pair| pair.wide == hidden[0].wide) {
        return Judgement::pass();
    }
    let expected = "transparent pixels that keep their colours, or all have one";
    let actual = format!("several colours, and another than it had at {}", place(source, *index));
    Judgement::new(Verdict::Advisory, Symptom::HiddenColour, expected, actual).breaking(Rule::EncoderHiddenColour)
}

pub fn judge_chunks(source: &Source, file: &Decoded) -> Judgement {
    // The rulings never make a file invalid, but some name what zlib and most decoders refuse.
    if let Some(finding) = file.report.findings.iter().find(|finding| finding.severity == Severity::Warning) {
        let expected = "a file that draws no warning";
        let judgement = Judgement::new(Verdict::Advisory, Symptom::UnwiseFile, expected, finding.to_string());
        return judgement.breaking(finding.rule);
    }
    // #12Encoder-colour-handling. An encoder that was told the chromaticities alone knows no gamma.
    let was_given = |kind| source.meta.iter().any(|meta| meta.kind == kind);
    let has_chrm_alone = value_in!(file.chunks, Chromaticities).is_some() && value_in!(file.chunks, Gamma).is_none();
    if has_chrm_alone && (was_given(Kind::Gama) || !was_given(Kind::Chrm)) {
        let judgement = Judgement::new(Verdict::Advisory, Symptom::UnwiseFile, "gAMA beside cHRM", "cHRM alone");
        return judgement.breaking(Rule::EncoderChrmGama);
    }
    Judgement::pass()
}
