//! Kinds of bug that real decoders and validators have shipped. Each is planted in a correct program, which the suite
//! then has to tell from the original.

use crate::common::SUITE;
use crate::programs::decoder;
use pngcert::{Answer, Decoder, Edition, Outcome, Request, Verdict};
use pngcert_codec::{Reader, Rule, Severity};
use pngcert_suite::{
    decoder::{
        Reference, examine,
        suite::{Case, Suite},
    },
    validator::judge as judge_validator,
};

/// On the reference decoder, with something done to each of its answers.
fn verdict(case: &Case, mut fault: impl FnMut(&[u8], Answer) -> Answer) -> Verdict {
    let mut reference = Reference::new(case.edition);
    let claims = reference.claims();
    let mut planted = decoder(claims.clone(), move |file, request| fault(file, reference.decode(file, request)));
    examine(case, &mut planted, &claims).verdict
}

fn on_refusal(case: &Case) -> Verdict {
    verdict(case, |_, _| Answer::error("no"))
}

fn under(prefix: &str) -> Vec<&'static Case> {
    let cases: Vec<_> = SUITE.cases.iter().filter(|case| case.id.starts_with(prefix)).collect();
    assert!(!cases.is_empty(), "{prefix}");
    cases
}

#[test]
fn refusing_a_whole_image_for_what_comes_after_it_is_an_advisory() {
    let surplus = [Rule::IdatTooMuch, Rule::IdatTrailingBytes, Rule::IendLength, Rule::IendLast];
    // 1.0 gives no advice on recovery.
    for (edition, right) in
        [(Edition::Third, Verdict::Advisory), (Edition::Second, Verdict::Advisory), (Edition::V1_0, Verdict::Pass)]
    {
        let suite = Suite::new(edition);
        for case in suite.cases.iter().filter(|case| surplus.iter().any(|rule| case.findings == [*rule])) {
            assert_eq!(on_refusal(case), right, "{} in edition {edition}", case.id);
        }
    }
}

#[test]
fn a_chunk_type_that_is_no_letters_goes_by_its_ancillary_bit() {
    for id in ["01-at-1", "0e-at-2-after-idat", "e9-at-0"] {
        assert_eq!(on_refusal(under(&format!("chunk/type-letters/{id}"))[0]), Verdict::Advisory, "{id}");
    }
    let critical = under("chunk/type-letters/40-at-0")[0];
    assert_eq!(on_refusal(critical), Verdict::Pass);
    assert_eq!(verdict(critical, |_, _| Answer::image((*critical.expectation.image).clone())), Verdict::Advisory);
}

#[test]
fn a_validator_is_judged_on_a_file_that_we_rule_valid() {
    let rejected = |id: &str| judge_validator(under(id)[0], &Outcome::Error("no".into())).verdict;
    assert_eq!(rejected("actl/frames-range/1-without-fdat"), Verdict::Fail);
    assert_eq!(rejected("chunk/unknown/idot"), Verdict::Fail);
    assert_eq!(rejected("chunk/unregistered/before-idat"), Verdict::Advisory);
    assert_eq!(rejected("deflate/lengths/258-as-284"), Verdict::Advisory);
    for case in SUITE.cases.iter().filter(|case| case.is_valid()) {
        assert_eq!(judge_validator(case, &Outcome::Ok).verdict, Verdict::Pass, "{}", case.id);
    }
}

#[test]
fn a_stale_idot_draws_a_warning_and_excuses_no_decoder() {
    for case in under("idot/") {
        assert_eq!(on_refusal(case), Verdict::Fail, "{}", case.id);
        let findings = Reader::new(Edition::Third).check(&case.bytes[..]).unwrap().findings;
        let warns = findings.iter().any(|finding| finding.severity == Severity::Warning);
        assert_eq!(warns, !case.id.ends_with("two-halves"), "{}", case.id);
    }
}

#[test]
fn a_decoder_that_takes_all_chromaticities_for_those_of_srgb_fails() {
    let srgb = under("chrm/once/once")[0];
    let as_srgb = |_: &[u8], mut answer: Answer| {
        let mut request = Request::default();
        request.meta = true;
        answer.meta = Reference::new(Edition::Third).decode(&srgb.bytes, &request).meta;
        answer
    };
    assert_eq!(verdict(srgb, as_srgb), Verdict::Pass);
    for case in under("chrm/usual/") {
        assert_eq!(verdict(case, as_srgb), Verdict::Fail, "{}", case.id);
    }
}
