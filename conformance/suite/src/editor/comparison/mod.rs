//! What an edit changed, by the rules on editors. The suite's judge and `pngcert compare` both go by it.

mod aspect;
mod background;
mod bits;
mod changes;
mod colour;
mod exif;
mod frames;
mod histogram;
mod known;
mod memory;
mod pair;
mod parsed_file;
mod pixels;
mod policy;
mod text;
mod unknown;
mod unsound;
mod validity;

pub use {
    aspect::{Agreement, Aspect},
    changes::{changes, notes},
    pair::{Pair, verdict},
    parsed_file::ParsedFile,
    policy::{Policy, losses},
};

pub(super) use parsed_file::{ACTL, FCTL, TRNS};
use pngcert_core::verdict::Judgement;

/// A result for every aspect of a pair.
pub struct Comparison([(Aspect, Agreement); Aspect::ALL.len()]);

impl Comparison {
    pub fn of(pair: &Pair) -> Self {
        if pair.before.is_png() && pair.before.stored == pair.after.stored {
            return Self::of_identical_bytes();
        }
        Self::from_fn(|aspect| compare(pair, aspect).filter_map(|difference| under_edition(pair, difference)))
    }

    pub fn of_identical_bytes() -> Self {
        Self::from_fn(|_| Agreement::Same)
    }

    /// For a pair of which a file can't be had.
    pub fn impossible(reason: &str) -> Self {
        Self::from_fn(|_| Agreement::not_compared(reason))
    }

    fn from_fn(result: impl Fn(Aspect) -> Agreement) -> Self {
        Self(Aspect::ALL.map(|aspect| (aspect, result(aspect))))
    }

    pub fn aspects(&self) -> &[(Aspect, Agreement)] {
        &self.0
    }

    /// Each way in which the copy is known to fall short of the original, with the rule that it breaks.
    pub fn differences(&self) -> Vec<Judgement> {
        self.0.iter().flat_map(|(_, result)| result.differences()).cloned().collect()
    }

    /// Says which aspects weren't compared in full, and why. With `None`, the differences are all that there are.
    pub fn not_compared(&self) -> Option<String> {
        let mut by_reason: Vec<(&str, Vec<&str>)> = Vec::new();
        for (aspect, result) in &self.0 {
            let Some(reason) = result.reason() else { continue };
            match by_reason.iter_mut().find(|(other, _)| *other == reason) {
                Some((_, words)) => words.push(aspect.word()),
                None => by_reason.push((reason, vec![aspect.word()])),
            }
        }
        let sentence = |(reason, words): &(&str, Vec<&str>)| {
            if words.len() == Aspect::ALL.len() {
                format!("{reason} (nothing was compared)")
            } else {
                format!("{reason} (not compared: {})", words.join(", "))
            }
        };
        (!by_reason.is_empty()).then(|| by_reason.iter().map(sentence).collect::<Vec<_>>().join("; "))
    }
}

fn compare(pair: &Pair, aspect: Aspect) -> Agreement {
    // A file that ends before its image data may have lost any chunk, so what it lacks says nothing.
    let if_both_reach_data = |compare: fn(&Pair) -> Agreement| match pair.obstacle(ParsedFile::reaches_image_data) {
        Some(reason) => Agreement::not_compared(reason),
        None => compare(pair),
    };
    match aspect {
        Aspect::Validity => validity::compare(pair),
        Aspect::UnknownChunks => unknown::compare(pair),
        Aspect::Pixels => pixels::compare(pair),
        Aspect::Animation => if_both_reach_data(frames::compare),
        Aspect::ColourSpace => if_both_reach_data(colour::compare),
        Aspect::Orientation => if_both_reach_data(exif::compare_orientation),
        Aspect::Metadata => if_both_reach_data(known::compare),
    }
}

/// A difference counts as much as the edition makes of its rule.
fn under_edition(pair: &Pair, difference: Judgement) -> Option<Judgement> {
    let Some(rule) = difference.broken else { return Some(difference) };
    rule.level(pair.policy.edition)?;
    Some(difference.at_most(verdict(rule, pair.policy.edition)))
}
