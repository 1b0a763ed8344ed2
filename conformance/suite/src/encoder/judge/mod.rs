//! Judges what an encoder wrote. Any colour type, filter, interlacing and deflate form is right, and so is a refusal.

mod advice;
mod frames;
mod meta;
mod samples;
mod sbit;

use super::{
    Case, Source,
    carriers::{carriers, offered},
    messages::Encode,
};
use crate::{
    equivalence::Range,
    writer::{Written, conformity},
};
use pngcert_codec::{Aspect, Decoded, Rule};
use pngcert_core::verdict::{Judgement, Place, Symptom, Verdict};
use pngcert_protocol::{Claim, Claims, Outcome};
use pngcert_support::text::brief;

/// `encode` has the encoder write the case's picture.
pub fn examine(case: &Case, encode: &mut dyn FnMut(&Encode) -> Written, claims: &Claims) -> Judgement {
    let source = match given(case, claims) {
        Ok(source) => source,
        Err(reason) => return Judgement::skip(reason),
    };
    let is_about_values = case.rule == Rule::EncoderMetadata && !case.is_random;
    let unasked_before = if is_about_values { unasked(case, &source, encode) } else { None };
    let written = encode(&Encode { meta: source.meta.clone(), timing: source.timing.clone() });
    Judgement::of_outcome(case, &written.outcome, |refusal| match refusal {
        // To refuse the keyword is right, but only a program that takes the picture has shown that.
        Some(_) if case.expectation.unfit_keyword && encode(&Encode::default()).outcome == Outcome::Ok => {
            Judgement::pass()
        }
        Some(reason) => {
            Judgement { symptom: Symptom::Refused, ..Judgement::skip(format!("refused: {}", brief(reason))) }
        }
        None => match conformity::read(&written.file, case.edition) {
            Ok(file) if case.expectation.unfit_keyword => judge_unfit_keyword(case, &source, &file),
            Ok(file) => judge_file(case, &source, &file, &[])
                .or(|| meta::judge(case, &source, &file, claims, &mut || unasked(case, &source, encode)))
                .or(|| match unasked_before.and_then(|before| Some((before, unasked(case, &source, encode)?))) {
                    Some((before, after)) => meta::judge_leftovers(&source, &before, &after),
                    None => Judgement::pass(),
                }),
            Err(fault) => fault.breaking(Rule::EncoderConforms),
        },
    })
}

/// What the encoder writes for the picture when it is given no values.
fn unasked(case: &Case, source: &Source, encode: &mut dyn FnMut(&Encode) -> Written) -> Option<Decoded> {
    conformity::read(&encode(&Encode { meta: Vec::new(), timing: source.timing.clone() }).file, case.edition).ok()
}

/// What an encoder with these claims is given, or why it is given nothing.
fn given(case: &Case, claims: &Claims) -> Result<Source, String> {
    let mut source = case.expectation.source(&case.bytes)?;
    // #4Concepts.Sourceimage leaves out of scope how a source, such as a PAM file, becomes a reference image.
    if claims.has(Claim::WholeBytes) && ![Range::BYTE, Range::WIDE].contains(&source.range()) {
        return Err(format!("it claims {}, and the samples have another depth", Claim::WholeBytes));
    }
    if source.is_animated() && !claims.has(Claim::ANIMATION) {
        return Err(format!("{} is not claimed", Claim::ANIMATION));
    }
    if !claims.has(Claim::Timing) {
        if case.rule == Rule::EncoderTiming {
            return Err(format!("{} is not claimed", Claim::Timing));
        }
        source.timing = None;
    }
    source.meta = offered(&source.meta, claims);
    // A random picture is worth trying without its values.
    match case.expectation.meta.first() {
        Some(_) if case.is_random || !source.meta.is_empty() => Ok(source),
        Some(first) if claims.has(Claim::Meta) => Err(format!("{} is not claimed", carriers(first)[0])),
        Some(_) => Err(format!("{} is not claimed", Claim::Meta)),
        None => Ok(source),
    }
}

fn judge_file(case: &Case, source: &Source, file: &Decoded, excused: &[Rule]) -> Judgement {
    conformity::judge(&file.report, case.edition, excused).or(|| {
        let Some(image) = &file.image else {
            // A private critical chunk conforms, and yet keeps the picture from everyone else.
            let reason = file.report.refusal.as_ref().map(ToString::to_string).unwrap_or_default();
            return Judgement::new(Verdict::Fail, Symptom::NoImage, "a picture that decoders can read", reason)
                .breaking(Rule::EncoderPicture);
        };
        // A wrong pixel is no fault of the text or the delays that the case was made for.
        let rule = if case.rule == Rule::EncoderReductions { case.rule } else { samples::rule(source) };
        let place = if source.is_animated() { Place::StaticImage } else { Place::OnlyImage };
        let pixels = if samples::is_linear(source, image) {
            Judgement::pass()
        } else {
            samples::judge(source, 0, image, place, rule).or(|| advice::judge_samples(source, image, file))
        };
        pixels
            .or(|| sbit::judge(source, file))
            .or(|| frames::judge(source, image, file))
            .or(|| advice::judge_chunks(source, file))
    })
}

/// #12Text-chunk-processing: to check a keyword that it is given is only a "should".
fn judge_unfit_keyword(case: &Case, source: &Source, file: &Decoded) -> Judgement {
    let rules = file.report.findings.iter().map(|finding| finding.rule);
    let is_text = |rule: &Rule| rule.subject().chunk().is_some_and(|chunk| carriers(&source.meta[0]).contains(&chunk));
    let on_keywords: Vec<_> = rules.filter(|rule| is_text(rule) && rule.aspect() == Aspect::Name).collect();
    judge_file(case, source, file, &on_keywords).or(|| {
        let judgement = conformity::judge(&file.report, case.edition, &[]);
        judgement.at_most(Verdict::Advisory).breaking(Rule::EncoderKeywords)
    })
}
