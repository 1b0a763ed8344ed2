//! One bug is one fault, the worst comes first, and an adapter's slip has a name.

use crate::common::{Desk, STORED, column};
use crate::programs::{repaint, variant};
use pngcert::{Answer, Harm, Outcome, Report, Run, Verdict};
use serde_json::json;

/// Changes the right answer to a file.
type Bug = fn(&[u8], &mut Answer);

fn run(bugs: &[Bug], filter: &str) -> Report {
    let bugs = bugs.to_vec();
    let buggy =
        |bugs: Vec<Bug>| variant(&["tRNS"], move |file, _, answer| bugs.iter().for_each(|bug| bug(file, answer)));
    Run::new(move || buggy(bugs.clone())).filter(filter).run().unwrap()
}

fn spoils_shallow_grey(file: &[u8], answer: &mut Answer) {
    if matches!(file.get(24..26), Some([1 | 2 | 4, 0])) {
        repaint(answer, |bytes, _, _| bytes.iter_mut().step_by(4).for_each(|red| *red ^= 0x80));
    }
}

fn dies_on_a_time(file: &[u8], answer: &mut Answer) {
    if file.windows(4).any(|kind| kind == b"tIME") {
        *answer = Outcome::Crash("in read_time".into()).into();
    }
}

#[test]
fn two_bugs_are_two_faults_and_the_worse_comes_first() {
    let report = run(&[spoils_shallow_grey, dies_on_a_time], "*");
    let faults: Vec<_> = report.faults.iter().map(|fault| (fault.harm, fault.summary.as_str())).collect();
    assert_eq!(faults, [(Harm::Crash, "tIME"), (Harm::WrongImage, "grey below 8 bits")], "{report}");

    let mut grouped: Vec<_> = report.faults.iter().flat_map(|fault| &fault.cases).collect();
    let mut failing: Vec<_> = report.cases.iter().filter(|it| it.verdict == Verdict::Fail).map(|it| &it.id).collect();
    grouped.sort();
    failing.sort();
    assert_eq!(grouped, failing);
    assert_eq!(report.faults[1].rule, "image.formats");
    assert_eq!(report.to_string().matches("\nFAIL ").count(), 2);
    assert_eq!(json!(report)["hints"], json!([]));
}

#[test]
fn a_convention_is_one_fault_and_one_hint() {
    let slips: [(&str, Bug); 5] = [
        ("swapped-channels", |_, answer| {
            repaint(answer, |bytes, size, _| {
                bytes.chunks_mut(4 * size).for_each(|pixel| (0..size).for_each(|at| pixel.swap(at, 2 * size + at)))
            })
        }),
        ("little-endian", |_, answer| {
            repaint(answer, |bytes, size, _| bytes.chunks_mut(size).for_each(<[u8]>::reverse))
        }),
        ("upside-down", |_, answer| {
            repaint(answer, |bytes, _, row| *bytes = bytes.rchunks(row).flatten().copied().collect())
        }),
        ("premultiplied", |_, answer| {
            repaint(answer, |bytes, size, _| {
                for pixel in bytes.chunks_mut(4).filter(|_| size == 1) {
                    (0..3).for_each(|at| pixel[at] = (u16::from(pixel[at]) * u16::from(pixel[3]) / 255) as u8);
                }
            })
        }),
        ("refuses-everything", |_, answer| *answer = Answer::error("no")),
    ];
    for (id, slip) in slips {
        let report = run(&[slip], "basic/");
        assert_eq!((column(&json!(report)["hints"], "id"), report.faults.len()), (vec![json!(id)], 1), "{report}");
    }
    let whole = run(&[slips[0].1], "*");
    assert_eq!(whole.faults.len(), 1, "{whole}");
}

#[test]
fn a_run_without_failures_has_empty_lists() {
    let report = json!(run(&[], "basic/"));
    assert_eq!([&report["faults"], &report["hints"]], [&json!([]); 2]);
}

#[test]
fn a_report_of_the_first_release_gains_its_faults() {
    let report = Desk::new().run(&format!("merge '{STORED}/1/report.json' --format json")).exits(1).json();
    let faults = report["faults"].as_array().unwrap();
    let faults: Vec<_> = faults.iter().map(|it| json!([it["harm"], it["smallest"], it["valid"]])).collect();
    assert_eq!(
        faults,
        [json!(["crash", "plte/length/4", false]), json!(["wrong-image", "trns/high-bits/grey1-all", true])]
    );
}

#[cfg(unix)]
#[test]
fn a_slip_in_one_answer_is_a_hint_and_outlasts_a_merge() {
    let desk = Desk::new();
    desk.adapter("a.sh", "supports TRNS\\n", "printf 'image 1 1 8\\nRGBok\\n'");
    let ran = desk.run("run --adapter 'sh a.sh' --filter basic/rgb8 --format json").complains("hint: ");
    assert_eq!(column(&ran.json()["hints"], "id"), ["short-pixels", "unknown-claim"]);
    assert_eq!(desk.write("r.json", &ran.out).run("merge r.json --format json").out, ran.out);
}

#[test]
fn markdown_stays_under_a_mebibyte_whatever_the_decoder_says() {
    let mut report = json!(run(&[], "*"));
    for case in report["cases"].as_array_mut().unwrap() {
        case["verdict"] = "advisory".into();
        case["actual"] = "<".repeat(1000).into();
        case["rerun"] = "run `it` | *".into();
    }
    let desk = Desk::new();
    let out = desk.write("r.json", report.to_string()).run("merge r.json --format markdown").exits(0).out;
    assert!(out.len() < 1 << 20 && out.contains("The rest is left out"), "{}", out.len());
    assert!(out.contains("- Rerun: `` run `it` | * ``\n"));
}
