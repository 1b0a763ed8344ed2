//! Each fault is tried again in a fresh process, and a failure that an earlier case causes is put down to that case.

use crate::common::{Desk, STORED};
use crate::programs::{repaint, variant};
use pngcert::{Decoder, Outcome, Report, Run, Verdict};
use pngcert_runner::campaign::Campaign;
use pngcert_suite::decoder::Decoding;
use serde_json::json;

fn chunk_data<'a>(file: &'a [u8], kind: &[u8]) -> Option<&'a [u8]> {
    file.windows(4).position(|window| window == kind).map(|start| &file[start + 4..])
}

/// Keeps the tRNS of one file, and applies its alpha to the palette of each later file that has none.
fn stale_transparency(also_dies_on_a_time: bool) -> impl Decoder {
    let mut stale = None;
    variant(&["tRNS"], move |file, _, answer| {
        let is_indexed = file.get(25) == Some(&3);
        match (chunk_data(file, b"tRNS"), stale) {
            _ if also_dies_on_a_time && chunk_data(file, b"tIME").is_some() => {
                *answer = Outcome::Crash("in read_time".into()).into();
            }
            (Some(data), _) if is_indexed => stale = data.first().copied(),
            (None, Some(alpha)) if is_indexed => repaint(answer, |bytes, _, _| bytes[3] = alpha),
            _ => {}
        }
    })
}

fn run(also_dies_on_a_time: bool, filters: &[&str]) -> Report {
    let run = Run::new(move || stale_transparency(also_dies_on_a_time)).jobs(1);
    filters.iter().fold(run, |run, filter| run.filter(filter)).run().unwrap()
}

const TOPICS: &[&str] = &["basic/", "trns/", "plte/", "bkgd/", "hist/", "sbit/", "time/", "combined/still/"];

#[test]
fn a_trns_that_outlives_its_file_is_one_fault_that_names_the_earlier_case() {
    let report = run(false, TOPICS);
    let [fault] = &report.faults[..] else { panic!("{report}") };
    assert!(report.summary.fail > 10 && fault.cases.len() == report.summary.fail, "{report}");
    let [earlier] = fault.depends_on.as_deref().unwrap() else { panic!("{report}") };
    assert!(chunk_data(crate::common::case(earlier), b"tRNS").is_some() && fault.summary.contains(earlier), "{report}");

    let stored = json!(report);
    assert_eq!(stored["hints"][0]["id"], "depends-on-earlier-case");
    let probe = stored["probes"].as_array().unwrap().last().unwrap();
    let lead = probe["case"].as_str().unwrap();
    assert!(report.to_string().contains(&format!("rerun     .jobs(1).filter({earlier:?}).filter({lead:?})\n")));
    assert_eq!(run(false, &[earlier, lead]).cases[1].verdict, Verdict::Fail);
    let alone = run(false, &[lead]);
    assert!(alone.is_success() && alone.cases[0].rule == fault.rule);
}

#[test]
fn a_bug_of_one_input_keeps_its_own_fault_beside_it() {
    let report = run(true, TOPICS);
    let [crash, stale] = &report.faults[..] else { panic!("{report}") };
    assert_eq!((&*crash.summary, crash.probed, &crash.depends_on), ("tIME", true, &None));
    assert!(stale.depends_on.is_some());
}

#[test]
fn a_campaign_makes_one_find_of_the_failures_that_go_away() {
    let out = tempfile::tempdir().unwrap();
    let campaign = Campaign::<Decoding>::new(|| stale_transparency(false), out.path().into());
    let (tally, finds) = Campaign { cases: Some(300), jobs: 1, ..campaign }.run().unwrap();
    let names: Vec<_> = finds.iter().map(|find| find.name.as_str()).collect();
    assert_eq!(names, ["depends-on-earlier-case"]);
    assert!(tally.hits[names[0]] > 1 && finds[0].replay_command(out.path()).contains("--jobs 1"));
}

#[test]
fn a_cause_that_no_probe_tested_says_so() {
    let desk = Desk::new();
    for format in ["text", "junit", "markdown", "html"] {
        desk.run(&format!("merge '{STORED}/1/report.json' --format {format}")).prints("cause untested");
        let fresh = desk.run(&format!("run --decoder png --filter plte/length --format {format}"));
        assert!(!fresh.prints("fails in a fresh process too").out.contains("untested"));
    }
}

#[cfg(unix)]
mod adapters {
    use super::*;
    use crate::common::{is_case, run_replying};

    /// Files that a decoder may refuse, in the suite's order.
    const FIVE: &str = "--filter signature/byte-0 --filter signature/byte-1 --filter signature/absent \
                        --filter signature/cut-to-7 --filter chunk/crc/ihdr";

    #[test]
    fn the_rerun_line_really_fails_and_outlasts_a_merge() {
        let desk = Desk::new();
        let (first, second) = (is_case("signature/absent"), is_case("signature/cut-to-7"));
        desk.adapter("a.sh", "", &format!("{first} && seen=1; {second} && [ $seen ] && exit 3; echo error no"));
        let ran = desk.run(&format!("run --adapter 'sh a.sh' --jobs 1 {FIVE} --format json")).exits(1);
        assert_eq!(ran.json()["faults"][0]["depends_on"], json!(["signature/absent"]));
        assert_eq!(ran.json()["cases"].as_array().unwrap().len(), 5);
        assert_eq!(desk.write("r.json", &ran.out).run("merge r.json --format json").out, ran.out);
        let text = desk.run("merge r.json").out;
        let rerun = text.lines().find_map(|line| line.strip_prefix("  rerun     pngcert ")).unwrap();
        desk.run(rerun).exits(1).prints("1 pass, 1 fail");
    }

    #[test]
    fn a_failure_that_needs_several_earlier_cases_gets_them_all() {
        let fails_on_the_fifth = "count=$((count + 1)); [ $count = 5 ] && exit 3; echo error no";
        let report = run_replying(fails_on_the_fifth, &format!("--jobs 1 {FIVE} --format json")).exits(1).json();
        assert_eq!(report["faults"][0]["depends_on"].as_array().unwrap().len(), 4);
    }

    #[test]
    fn a_failure_that_never_comes_back_blames_no_case() {
        let fails_once = format!("{} && mkdir once && exit 3; echo error no", is_case("signature/cut-to-7"));
        let ran = run_replying(&fails_once, &format!("--jobs 1 {FIVE}"));
        ran.exits(1).prints("failures that go away in a fresh process").prints("no earlier case was found");
    }

    /// It counts probes, not seconds.
    #[test]
    fn probes_stop_after_a_few_hangs() {
        let desk = Desk::new();
        // The lead case hangs only once, so the eight others are to be tried too, and each of them always hangs.
        desk.write("c.sh", "[ $(wc -c) = 7 ] && ! mkdir once && exit 1; sleep 60");
        let filters = "--filter signature/cut-to-7 --filter signature/byte-?";
        let report =
            desk.run(&format!("run --command 'sh c.sh' --jobs 9 --timeout 0.7 {filters} --format json")).json();
        let hangs = report["probes"].as_array().unwrap().iter().filter(|probe| probe["verdict"] == "fail");
        assert_eq!((report["summary"]["fail"].as_u64(), hangs.count()), (Some(9), 3));
    }
}
