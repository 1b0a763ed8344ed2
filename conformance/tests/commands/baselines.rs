//! What a blessed baseline records, and what it then notices.

use crate::common::{Desk, STORED};
use crate::programs::{Change, Supports, repaint, variant};
use pngcert::{Answer, Report, Request, Run};
use serde_json::json;

// What the decoder does with a 16-bit image.
const DECODES: Change = |_, _, _| {};
const REFUSES: Change = |_, _, answer| *answer = Answer::error("too deep");
const BLACKENS: Change = |_, _, answer| repaint(answer, |bytes, _, _| bytes.fill(0));

fn run(desk: &Desk, deep: Change, claims: Supports, bless: bool) -> Report {
    let change = move |file: &[u8], request: &Request, answer: &mut Answer| {
        if answer.image.as_ref().is_some_and(|image| image.depth() == 16) {
            deep(file, request, answer);
        }
    };
    Run::new(move || variant(claims, change)).filter("basic/").baseline(desk.path("b.txt")).bless(bless).run().unwrap()
}

fn errors(report: &Report) -> Vec<String> {
    report.to_string().lines().filter_map(|line| line.strip_prefix("error: ")).map(String::from).collect()
}

#[test]
fn a_refusal_that_became_wrong_pixels_is_noticed_once() {
    let desk = Desk::new();
    assert!(run(&desk, REFUSES, &[], true).is_success());
    assert!(desk.text("b.txt").contains("\nbasic/rgb16 refused  # "));
    assert!(run(&desk, REFUSES, &[], false).is_success());

    let changed = run(&desk, BLACKENS, &[], false);
    let [error] = &errors(&changed)[..] else { panic!("{changed}") };
    assert!(!changed.is_success() && error.contains("is for \"refused\"") && error.contains("now \"wrong pixels\""));

    assert!(run(&desk, BLACKENS, &[], true).is_success());
    let blessed = desk.text("b.txt");
    assert!(blessed.contains("\nbasic/rgb16 wrong-pixels  # ") && !blessed.contains("refused"), "{blessed}");
}

#[test]
fn an_old_entry_keeps_its_meaning_when_the_file_is_blessed_again() {
    let desk = Desk::new();
    desk.write("b.txt", "# pngcert baseline 1\nbasic/*16* no-crash  # ours\n");
    assert!(run(&desk, REFUSES, &[], true).is_success());
    let blessed = desk.text("b.txt");
    assert!(
        blessed.starts_with("# pngcert baseline 2\nsuite: ") && blessed.ends_with("\nbasic/*16* no-crash  # ours\n")
    );
    assert!(run(&desk, BLACKENS, &[], false).is_success());
}

#[test]
fn a_dropped_claim_fails_until_it_is_blessed_and_an_added_one_does_not() {
    let desk = Desk::new();
    run(&desk, DECODES, &["tRNS", "gAMA"], true);
    assert!(run(&desk, DECODES, &["tRNS", "gAMA", "sRGB"], false).is_success());
    let report = run(&desk, DECODES, &["gAMA"], false);
    assert!(!report.is_success() && report.dropped_claims == ["tRNS"]);
    desk.write("r.json", json!(report).to_string()).run("merge r.json").exits(1).prints("has dropped: tRNS");
    assert!(run(&desk, DECODES, &["gAMA"], true).is_success());
    assert!(run(&desk, DECODES, &["gAMA"], false).is_success());
}

#[test]
fn mended_entries_are_reported_by_fault() {
    let desk = Desk::new();
    let failures = run(&desk, REFUSES, &[], true).summary.fail;
    desk.write("b.txt", desk.text("b.txt") + "basic/rgb8  # one bug\nbasic/grey8  # one bug\n");
    let report = run(&desk, DECODES, &[], false);
    assert_eq!(report.unexpected_passes.len(), failures + 2);
    let [written, diagnosed] = &errors(&report)[..] else { panic!("{report}") };
    assert!(written.starts_with("2 baseline entries") && written.contains("(one bug)"), "{written}");
    assert!(diagnosed.starts_with(&format!("{failures} baseline entries")), "{diagnosed}");
}

#[test]
fn a_failure_of_a_newer_case_is_labelled_new() {
    // The `png` crate fails both. The first is of the suite's first revision, and the other of its second.
    const NEWER: &str = "combined/animated/grey1-paeth-amongfdats-single-clearfirst-overfirst-millis-plays";
    let run = format!("run --decoder png --baseline b.txt --filter plte/length/4 --filter {NEWER}");
    let desk = Desk::new();
    let labels = |baseline: &str, label: &str| {
        let report = desk.write("b.txt", baseline).run(&format!("{run} --format json")).exits(1).json();
        let cases = report["cases"].as_array().unwrap().iter().filter(|case| case[label] == true);
        cases.map(|case| case["id"].as_str().unwrap().to_string()).collect::<Vec<_>>()
    };
    assert!(labels("# pngcert baseline 2\nsuite: 2\n", "new").is_empty());
    assert_eq!(labels("# pngcert baseline 2\nsuite: 1\n", "new"), [NEWER]);
    for format in ["text", "junit", "markdown", "html"] {
        desk.run(&format!("{run} --format {format}")).exits(1).prints("1 case, new").prints("no regression");
    }
    assert!(!desk.run(&format!("{run} --bless")).exits(0).out.contains(", new"));
    assert!(!desk.text("b.txt").contains("suite: 1\n"));

    // Format 1 was written with either revision, and only the second had `no-crash`.
    assert_eq!(labels("# pngcert baseline 1\n", "maybe_new"), [NEWER]);
    assert!(labels("# pngcert baseline 1\nbasic/rgb8 no-crash\n", "maybe_new").is_empty());
}

/// What a release stored has to open in every later one. This file is never rewritten.
#[test]
fn a_baseline_stored_in_format_2_still_opens() {
    let stored = format!("{STORED}/2/baseline.txt");
    let filters = "--filter plte/length --filter trns/high-bits/grey1-all --filter zlib/adler32/idat-lowest-bit";
    let desk = Desk::new();
    desk.run(&format!("run --decoder png {filters} --strict --baseline '{stored}'")).exits(0).prints("known");
    desk.run(&format!("run --command false --filter chunk/crc/ihdr --baseline '{stored}'")).exits(1).prints("dropped");
}
