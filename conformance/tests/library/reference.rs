//! The suite against the reference codec, in every edition.

use pngcert::{Edition, Run};
use pngcert_codec::{Reader, Rule};
use pngcert_suite::decoder::{
    Reference,
    suite::{Suite, gaps, misreading},
};

#[test]
fn every_rule_has_its_cases() {
    for &edition in Edition::ALL {
        assert_eq!(gaps(&Suite::new(edition)), [""; 0], "edition {edition}");
    }
    assert!(Suite::new(Edition::Third).cases.len() > 1000);
}

#[test]
fn the_codec_finds_exactly_the_rules_that_each_case_names() {
    for &edition in Edition::ALL {
        let mut reader = Reader::new(edition);
        let wrong: Vec<_> = Suite::new(edition).cases.iter().filter_map(|case| misreading(case, &mut reader)).collect();
        assert!(wrong.is_empty(), "edition {edition}:\n{}", wrong.join("\n"));
    }
}

#[test]
fn the_reference_passes_every_case_with_no_advisory_or_skip() {
    for &edition in Edition::ALL {
        let report = Run::new(move || Reference::new(edition)).edition(edition).strict(true).run().unwrap();
        assert!(report.is_success() && report.summary.pass == report.cases.len(), "{report}");
    }
}

#[test]
fn a_rule_without_valid_or_broken_cases_is_a_gap() {
    let without = |rule: Rule, is_broken: bool| {
        let mut suite = Suite::new(Edition::Third);
        suite.cases.retain(|case| case.rule != rule || case.findings.is_empty() == is_broken);
        gaps(&suite)
    };
    assert_eq!(without(Rule::TimeSecondRange, true), ["time.second-range has no broken case"]);
    assert_eq!(without(Rule::TimeSecondRange, false), ["time.second-range has no valid case"]);
    assert_eq!(without(Rule::FilterPaethTies, false), ["filter.paeth-ties has no valid case"]);
}

#[test]
fn a_case_that_names_the_wrong_rule_is_a_misreading() {
    let mut case = Suite::new(Edition::Third).case("time/second-range/61").unwrap().clone();
    case.findings = vec![Rule::TimeMinuteRange];
    assert!(misreading(&case, &mut Reader::new(Edition::Third)).unwrap().contains("time.second-range"));
}

#[test]
fn findings_do_not_depend_on_how_the_input_is_cut_into_reads() {
    struct OneByte<'a>(&'a [u8]);
    impl std::io::Read for OneByte<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }
    for edition in [Edition::Draft6, Edition::Third] {
        let mut reader = Reader::new(edition);
        for case in Suite::new(edition).cases.iter().filter(|case| !case.findings.is_empty()) {
            let mut findings = |input: &mut dyn std::io::Read| {
                let report = reader.check(input).unwrap();
                report.findings.into_iter().map(|finding| (finding.rule, finding.message)).collect::<Vec<_>>()
            };
            assert_eq!(findings(&mut OneByte(&case.bytes)), findings(&mut &case.bytes[..]), "{}", case.id);
        }
    }
}
