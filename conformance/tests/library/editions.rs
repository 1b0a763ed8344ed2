//! For each difference between editions, one file that gets both verdicts.

use pngcert_codec::{
    Edition::{self, *},
    Level, Reader, Rule, Severity,
};
use pngcert_suite::decoder::suite::{Duty, Suite};
use std::collections::BTreeSet;

fn severity(file: &[u8], edition: Edition, rule: Rule) -> Option<Severity> {
    let findings = Reader::new(edition).check(file).unwrap().findings;
    findings.iter().find(|finding| finding.rule == rule).map(|finding| finding.severity)
}

/// The expectations are spelled out, so that they hold the catalogue to the texts: `-` is valid with no warning.
#[test]
fn one_file_under_each_edition() {
    let suite = Suite::new(Third);
    for (id, expected) in [
        // Under 1.0, 1.1, 1.2, the Second and the Third Edition.
        ("gama/value-range/gamma-80000000", "-EEEE"),
        ("phys/value-range/x-80000000", "-EEEE"),
        ("offs/value-range/x-too-low", "-EEEW"),
        ("srgb/intent/4", "-EEEE"),
        ("iccp/colour-space/grey8-wrong", "-EEEE"),
        ("splt/depth/9", "-EEEE"),
        ("gift/deprecated/present", "-WWWW"),
        ("itxt/flag/2", "--EEE"),
        ("itxt/unused-method/1", "--WEE"),
        ("itxt/language/digits", "--E--"),
        ("itxt/language/two-regions", "----E"),
        ("trns/high-bits/grey4-lowest", "EEEEW"),
        ("bkgd/high-bits/grey4-next-bit", "EEEEW"),
        ("idat/trailing-bytes/one-zero", "EEEEW"),
        ("text/creation-time/exif", "----W"),
        ("srgb/with-iccp/with-cicp", "-WWW-"),
        ("exif/order/after-idat", "----E"),
        ("cicp/matrix/1", "----E"),
        ("mdcv/needs-cicp/no-cicp", "----E"),
        ("clli/length/7", "----E"),
        ("fctl/sequence/gap", "----E"),
    ] {
        let letter = |&edition: &Edition| {
            let report = Reader::new(edition).check(&suite.case(id).unwrap().bytes[..]).unwrap();
            match report.findings.iter().map(|finding| finding.severity).max() {
                Some(Severity::Error) => 'E',
                Some(Severity::Warning) => 'W',
                _ => '-',
            }
        };
        assert_eq!(Edition::ALL[1..].iter().map(letter).collect::<String>(), expected, "{id}");
    }
}

#[test]
fn each_rule_that_changes_between_editions_has_a_file_that_shows_it() {
    let suites: Vec<_> = Edition::ALL[1..].iter().map(|&edition| Suite::new(edition)).collect();
    let mut shown = BTreeSet::new();
    for (pair, &rule) in suites.windows(2).flat_map(|pair| Rule::ALL.iter().map(move |rule| (pair, rule))) {
        let [before, after] = [&pair[0], &pair[1]].map(|suite| rule.level(suite.edition).and_then(Level::severity));
        if before != after {
            let file =
                &pair[1].cases.iter().find(|case| case.rule == rule && case.findings.contains(&rule)).unwrap().bytes;
            assert_eq!(
                (severity(file, pair[0].edition, rule), severity(file, pair[1].edition, rule)),
                (before, after),
                "{rule}"
            );
            shown.insert(rule);
        }
    }
    assert!(shown.len() > 80);
}

#[test]
fn an_older_edition_asks_less_of_a_decoder() {
    let duty = |edition, id| Suite::new(edition).case(id).unwrap().expectation.duty;
    for (id, older, older_duty, newer, newer_duty) in [
        ("chunk/reserved-bit/before-idat", V1_0, Duty::ShouldDecode, Second, Duty::Decode),
        ("chunk/unknown-critical/before-idat", V1_0, Duty::Report, Second, Duty::Refuse),
        ("iend/required/after-idat", V1_2, Duty::Nothing, Second, Duty::ShouldReport),
        ("deflate/block-type/idat-3", V1_2, Duty::Nothing, Second, Duty::ShouldReport),
        ("gama/once/twice", V1_0, Duty::Nothing, Second, Duty::DropOrUse),
        ("gama/length/5", V1_0, Duty::DropOrRefuse, Second, Duty::DropOrUse),
        ("plte/index-range/index8-past", Second, Duty::Nothing, Third, Duty::OpaqueBlack),
        ("trns/high-bits/grey4-lowest", Second, Duty::DropOrUse, Third, Duty::Decode),
        ("idat/trailing-bytes/one-zero", V1_2, Duty::Nothing, Second, Duty::ShouldDecode),
    ] {
        assert_eq!((duty(older, id), duty(newer, id)), (older_duty, newer_duty), "{id}");
    }
}

#[test]
fn each_format_recognises_the_other_and_names_the_flag() {
    for (made_for, read_as, flag) in [(Draft6, Third, "--edition draft6"), (Third, Draft6, "--edition 3")] {
        let file = Suite::new(made_for).case("basic/rgb8").unwrap().bytes.clone();
        assert_eq!(Reader::new(made_for).check(&file[..]).unwrap().valid(), Some(true));
        let findings = Reader::new(read_as).check(&file[..]).unwrap().findings;
        assert!(matches!(&findings[..], [only] if only.message.contains(flag)), "{findings:?}");
    }
}
