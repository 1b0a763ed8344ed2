//! What a fault rests on beyond the plain text, so that a maintainer can see where there is room to disagree.

use super::record::{Fault, Record};
use pngcert::{CaseResult, Edition};
use pngcert_codec::{ChunkType, Reader, Rule, StoredFile};
use pngcert_core::{
    case::Suite as RoleSuite,
    role::Role,
    verdict::{Distortion, Place, Symptom},
};
use pngcert_forge::{Feature, Features};
use pngcert_suite::{
    decoder::suite::{Case, Duty, Suite},
    editor::suite as editor_suite,
    encoder::Encoding,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caveat {
    /// The text could be read otherwise. `docs/rulings.md` gives our reading.
    Ruling,
    /// The program is held to something optional, because we claimed it on its behalf.
    Claim,
    /// The Second Edition didn't demand it.
    ThirdEdition,
}

impl Caveat {
    const ALL: [Self; 3] = [Self::Ruling, Self::Claim, Self::ThirdEdition];

    pub fn word(self) -> &'static str {
        match self {
            Self::Ruling => "ruling",
            Self::Claim => "claim",
            Self::ThirdEdition => "Third Edition",
        }
    }
}

/// The cases of every role that has a scoreboard. A report doesn't hold all that is known of them.
pub struct Cases {
    decoders: Suite,
    writers: [RoleSuite<()>; 2],
}

impl Cases {
    pub fn new() -> Self {
        let edition = Edition::Third;
        let writers = [Encoding::suite(edition).inputs(), editor_suite(edition).inputs()];
        Self { decoders: Suite::new(edition), writers }
    }

    /// The caveats that hold for each of the fault's cases. If one case does without a caveat, so does the fault.
    pub fn caveats(&self, record: &Record, fault: &Fault) -> Vec<Caveat> {
        let failures: Vec<_> = fault.cases.iter().map(|result| self.failure(record, result)).collect();
        let holds = |caveat: &Caveat| failures.iter().all(|it| it.as_ref().is_some_and(|it| it.rests_on(*caveat)));
        Caveat::ALL.into_iter().filter(holds).collect()
    }

    /// `None` if the suite no longer has the case.
    fn failure<'a>(&'a self, record: &Record, result: &'a CaseResult) -> Option<Failure<'a>> {
        let decoder_case = self.decoders.case(&result.id);
        let (features, input) = match decoder_case {
            Some(case) => (case.features, &case.bytes),
            None => self.writers.iter().find_map(|suite| suite.case(&result.id)).map(|it| (it.features, &it.bytes))?,
        };
        Some(Failure {
            result,
            rule: Rule::from_id(result.blamed_rule())?,
            features,
            input,
            decoder_case,
            claims_animation: record.report.decoder.supports.contains("acTL"),
        })
    }
}

/// One failing case.
struct Failure<'a> {
    result: &'a CaseResult,
    /// The rule that the program broke.
    rule: Rule,
    features: Features,
    input: &'a [u8],
    decoder_case: Option<&'a Case>,
    claims_animation: bool,
}

impl Failure<'_> {
    fn rests_on(&self, caveat: Caveat) -> bool {
        match caveat {
            Caveat::Ruling => self.rests_on_a_ruling(),
            Caveat::Claim => self.rests_on_a_claim(),
            Caveat::ThirdEdition => self.is_new_in_the_third_edition(),
        }
    }

    /// These are the rulings of `docs/rulings.md` that can fail a program.
    fn rests_on_a_ruling(&self) -> bool {
        use Rule::*;
        match (self.rule, self.result.symptom) {
            (_, symptom) if symptom.is_death() => false,
            (_, Symptom::IllegalValue) | (ChunkReservedBit, Symptom::Refused) | (ZlibDictionary, _) => true,
            (ChunkUnknownCritical | ChunkPrivateCritical, _) => has_critical_chunk_after_image_data(self.input),
            // An encoder may lose nothing of its input.
            (EncoderPicture | EncoderReductions | EncoderFrames, _) => true,
            (EditorSafeKept | EditorAnimationKept, _) => true,
            // A known chunk that an editor keeps has to say the same.
            (EditorValues | EditorColourSpace | EditorBackground | EditorHistogram, _) => true,
            (EditorSignificantBits | EditorText, _) => true,
            _ => false,
        }
    }

    /// A program may ignore any ancillary chunk, unless it claims it.
    fn rests_on_a_claim(&self) -> bool {
        use Symptom::*;
        if self.is_about_frames() {
            return true;
        }
        let Some(case) = self.decoder_case else { return false };
        match self.result.symptom {
            WrongMetadata | MissingMetadata | WrongPrecedence | IllegalValue => true,
            WrongPixels => case.expectation.has_trns && is_alpha_alone(&self.result.distortions),
            Refused => case.expectation.duty == Duty::IgnoreMethod,
            _ => false,
        }
    }

    fn is_new_in_the_third_edition(&self) -> bool {
        if self.is_about_frames() {
            return true;
        }
        let has_new_duty =
            |rule: &Rule| Duty::when_broken(*rule, Edition::Third) != Duty::when_broken(*rule, Edition::Second);
        let is_valid = |edition| Reader::new(edition).check(self.input).is_ok_and(|it| it.valid() == Some(true));
        match self.decoder_case {
            _ if self.result.symptom.is_death() => false,
            Some(case) => case.findings.iter().any(has_new_duty),
            None => is_valid(Edition::Third) && !is_valid(Edition::Second),
        }
    }

    /// A program that doesn't claim animation, like any under the Second Edition, owes only the static image.
    fn is_about_frames(&self) -> bool {
        self.claims_animation && self.features.has(Feature::Animated) && self.result.place != Some(Place::StaticImage)
    }
}

/// In a black and white image, black that should be clear and is opaque is also explained as the order ARGB.
fn is_alpha_alone(distortions: &[Distortion]) -> bool {
    matches!(*distortions, [only] if only.is_of_alpha() || only == Distortion::Argb)
}

/// Whether a decoder that stops at the end of the image data would miss a critical chunk other than IEND.
fn has_critical_chunk_after_image_data(input: &[u8]) -> bool {
    let chunks = StoredFile::parse(input).map(|file| file.chunks).unwrap_or_default();
    let mut later = chunks.iter().map(|chunk| chunk.kind).skip_while(|&kind| kind != ChunkType::IDAT);
    later.any(|kind| kind.is_critical() && ![ChunkType::IDAT, ChunkType::IEND].contains(&kind))
}

#[cfg(test)]
mod tests {
    use super::{Caveat::*, *};
    use pngcert::{Answer, Claims, Decoder, Image, Request, Run};
    use pngcert_suite::decoder::PngCrate;

    struct Always(fn() -> Answer);

    impl Decoder for Always {
        fn claims(&self) -> Claims {
            Claims::new("always", &[])
        }

        fn decode(&mut self, _: &[u8], _: &Request) -> Answer {
            self.0()
        }
    }

    /// The caveats of one fault that is made of all the run's failures.
    fn caveats(cases: &Cases, run: Run) -> Vec<Caveat> {
        // As a report that was kept, so that a caveat can't rest on what its JSON leaves out.
        let report = serde_json::from_value(serde_json::to_value(run.run().unwrap()).unwrap()).unwrap();
        let record = Record { report, baseline: Default::default() };
        let fault = Fault { reason: "", cases: record.failures().collect() };
        assert!(!fault.cases.is_empty());
        cases.caveats(&record, &fault)
    }

    #[test]
    fn a_fault_has_the_caveats_that_all_its_cases_have() {
        let cases = Cases::new();
        let refusing = || Run::new(|| Always(|| Answer::error("no")));
        let accepting = || Run::new(|| Always(|| Answer::image(Image::new(1, 1, 8, vec![0; 4]).unwrap())));
        let png_crate = || Run::new(|| PngCrate);
        for (run, filter, expected) in [
            (refusing(), "chunk/reserved-bit/", &[Ruling][..]),
            (accepting(), "chunk/unknown-critical/after-idat", &[Ruling]),
            // Some of these have the chunk before IDAT, where no reading excuses it.
            (accepting(), "chunk/unknown-critical/", &[]),
            (png_crate(), "trns/high-bits/", &[Claim, ThirdEdition]),
            (png_crate(), "fdat/formats/", &[Claim, ThirdEdition]),
            // A decoder that claims nothing owes the static image under any edition.
            (refusing(), "fdat/formats/", &[]),
            (png_crate(), "gama/value-range/", &[Ruling, Claim]),
        ] {
            assert_eq!(caveats(&cases, run.filter(filter)), expected, "{filter}");
        }
    }
}
