//! sBIT is optional, but it has to be true (#11sBIT, #12Sample-depth-scaling).

use crate::{
    encoder::Source,
    equivalence::{ALPHA, Range, sample_depth, significant_bits},
};
use pngcert_codec::{Decoded, Rule};
use pngcert_core::verdict::{Judgement, Symptom, Verdict};
use pngcert_support::text::count;

pub fn judge(source: &Source, file: &Decoded) -> Judgement {
    let Some(bits) = significant_bits(&file.chunks) else { return Judgement::pass() };
    let actual = format!("an sBIT that gives the channels {bits:?}");
    let Some(depth) = source.depth() else {
        let expected = format!("no sBIT, since no number of bits has a MAXVAL of {}", source.max);
        return Judgement::new(Verdict::Advisory, Symptom::WrongSbit, expected, actual)
            .breaking(Rule::EncoderSbitRange);
    };
    let untrue = bits.into_iter().enumerate().filter(|&(channel, stated)| !is_true(source, depth, channel, stated));
    // To call every stored bit significant says no more than a file without sBIT does.
    let stored_depth = sample_depth(&file.chunks);
    let verdicts = untrue.map(|(_, stated)| if stated == stored_depth { Verdict::Advisory } else { Verdict::Fail });
    let Some(verdict) = verdicts.max() else { return Judgement::pass() };
    let expected = format!("no sBIT, or one that gives each channel {}", count(depth.into(), "bit"));
    Judgement::new(verdict, Symptom::WrongSbit, expected, actual).breaking(Rule::EncoderSbit)
}

fn is_true(source: &Source, depth: u8, channel: usize, stated: u8) -> bool {
    let pixels = (0..source.images.len()).flat_map(|index| source.pixels(index));
    let mut samples = pixels.filter(|pixel| channel == ALPHA || pixel[ALPHA] > 0).map(|pixel| pixel[channel]);
    if stated > depth {
        // #4Concepts.PNGImageTransformation: alpha that is all or nothing is the same at any depth.
        return channel == ALPHA && samples.all(|alpha| alpha == 0 || alpha == source.max);
    }
    // Fewer bits are as good if the others follow from them.
    samples.all(|sample| Range::of_depth(stated).scale(sample >> (depth - stated), source.range()) == sample)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fewer_bits_are_true_only_if_nothing_is_lost() {
        let truths = |pam: &[u8]| [4, 7, 8, 9].map(|stated| is_true(&Source::from_netpbm(pam).unwrap(), 8, 0, stated));
        assert_eq!(truths(b"P2 2 1 255 17 255"), [true, false, true, false]);
        assert_eq!(truths(b"P2 2 1 255 16 254"), [false, false, true, false]);
    }

    #[test]
    fn an_alpha_that_the_picture_lacks_may_have_any_depth() {
        let source = Source::from_netpbm(b"P2 1 1 31 9").unwrap();
        assert!((1..=16).all(|stated| is_true(&source, 5, ALPHA, stated)));
    }
}
