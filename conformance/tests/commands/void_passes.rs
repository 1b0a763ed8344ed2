//! A run that shows nothing doesn't pass, and nor does one whose program draws a sanitizer's report as it exits.

use crate::common::{Desk, FORMATS, PNGCERT};

const REFUSER: &str = "--encoder false";
const VOID: &str = "nothing is certified";

fn last_line(text: &str) -> &str {
    text.lines().next_back().unwrap()
}

#[test]
fn an_encoder_that_refuses_everything_fails_a_filtered_run_a_shard_and_their_merge() {
    let desk = Desk::new();
    let run = format!("run {REFUSER} --filter encode/content/saturated");
    desk.run(&run).exits(1).prints(VOID);
    desk.run(&format!("{run} --supports 8-or-16-bits")).exits(1).prints(VOID);
    desk.run("run --editor false --supports declines --filter edit/read/basic/rgb8").exits(1).prints(VOID);
    for index in 1..=2 {
        desk.write(format!("{index}.json"), desk.run(&format!("{run} --shard {index}/2 --format json")).exits(1).out);
    }
    desk.run("merge 1.json 2.json").exits(1).prints(VOID);
}

#[test]
fn it_fails_a_campaign_and_a_replay() {
    let desk = Desk::new();
    desk.run(&format!("fuzz {REFUSER} --cases 5 --out none")).exits(1).prints(VOID);
    desk.run("merge none --out joined").exits(1).prints(VOID);
    desk.run("fuzz --encoder 'echo junk' --cases 5 --fail-fast --out=-finds").exits(1).prints("replay ./-finds/");
    let replay = desk.run(&format!("replay ./-finds {REFUSER}")).exits(1).prints(VOID);
    assert!(last_line(&replay.out).contains("most cases were skipped"));
}

#[test]
fn an_encoder_that_takes_a_basic_case_may_refuse_the_rest_and_the_last_line_says_so() {
    let desk = Desk::new();
    desk.write("e.sh", format!("grep -aq 'WIDTH 32$' $1 && '{PNGCERT}' encode $1 -o -"));
    let run = "run --encoder 'sh e.sh {input}' --filter encode/content/saturated";
    assert!(last_line(&desk.run(run).exits(0).out).contains("most cases were skipped"));
    desk.run(&format!("{run} --format json")).exits(0).complains("most cases were skipped");
    assert!(!desk.run(&format!("{run} --filter encode/basic/")).exits(0).out.contains("most cases"));
}

#[test]
fn merge_refuses_a_report_that_lacks_cases() {
    let desk = Desk::new();
    let whole = desk.run("run --decoder png --filter plte/length --format json").json();
    let merge = |change: fn(&mut Vec<serde_json::Value>)| {
        let mut report = whole.clone();
        change(report["cases"].as_array_mut().unwrap());
        desk.write("r.json", report.to_string()).run("merge r.json")
    };
    merge(|_| {}).exits(1);
    merge(|cases| cases.retain(|case| case["verdict"] != "fail")).exits(2).complains("r.json is not whole");
    merge(|cases| cases[1] = cases[0].clone()).exits(2).complains("in the place of another");
    let stopped = desk.run("run --decoder png --filter plte/length --fail-fast --format json").out;
    desk.write("r.json", stopped).run("merge r.json").exits(1).prints("not run");
}

#[test]
fn every_report_names_the_version() {
    let (desk, version) = (Desk::new(), env!("CARGO_PKG_VERSION"));
    for format in FORMATS {
        desk.run(&format!("run --decoder reference --filter basic/rgb8 --format {format}")).prints(version);
    }
    desk.write("a.png", crate::common::case("basic/rgb8"));
    for format in ["junit", "markdown", "html"] {
        desk.run(&format!("check a.png --format {format}")).prints(version);
        desk.run(&format!("compare a.png a.png --format {format}")).prints(version);
    }
    desk.run("fuzz --command false --cases 5 --fail-fast --out finds").prints(version);
    desk.run("replay finds --decoder reference").prints(version);
    let records = desk.names("finds").into_iter().filter(|name| name.ends_with(".json") || name.ends_with(".md"));
    assert_eq!(records.filter(|name| desk.text(&format!("finds/{name}")).contains(version)).count(), 3);
}

/// A validator that is right about `chunk/crc/`, and runs `ending` once its input is closed.
fn ending_with(desk: &Desk, ending: &str) {
    let check = format!("if '{PNGCERT}' check file.png >/dev/null; then echo ok; else echo error invalid; fi");
    desk.adapter("a.sh", "role validator\\n", &check).write("a.sh", desk.text("a.sh") + ending);
}

const LEAK: &str = "echo \"==$$==ERROR: LeakSanitizer: detected memory leaks\" >&2
                    echo '    #0 0x1 in <b>grow</b> png.c:7' >&2; exit 23";
const RUN: &str = "run --adapter 'sh a.sh' --jobs 1 --filter chunk/crc/i";

#[test]
fn a_report_at_exit_fails_the_run_in_every_format_and_outlasts_a_merge() {
    let desk = Desk::new();
    ending_with(&desk, LEAK);
    for index in 1..=2 {
        desk.write(format!("{index}.json"), desk.run(&format!("{RUN} --shard {index}/2 --format json")).exits(1).out);
    }
    for format in FORMATS {
        let out = desk.run(&format!("merge 1.json 2.json --format {format}")).exits(1).prints("png.c:7").out;
        assert_eq!(out.matches("LeakSanitizer").count(), 1, "{out}");
        assert!(!matches!(format, "junit" | "html") || !out.contains("<b>"), "{out}");
    }
}

#[test]
fn the_entry_at_exit_excuses_it_and_is_blessed() {
    let desk = Desk::new();
    ending_with(&desk, LEAK);
    desk.run(&format!("{RUN} --baseline b.txt --bless")).exits(0);
    assert!(desk.text("b.txt").contains("\nat-exit  # unexplained: "));
    desk.run(&format!("{RUN} --baseline b.txt")).exits(0).prints("known at-exit");
    // A part of the suite can't show that the leak is mended, but the whole can.
    ending_with(&desk, "");
    desk.run(&format!("{RUN} --baseline b.txt")).exits(0);
    let whole = desk.write("b.txt", "at-exit").run("run --decoder reference --edition draft6 --baseline b.txt");
    whole.exits(1).prints("at-exit unexpectedly passes");
}

#[test]
fn it_fails_a_campaign_and_a_replay_too_and_a_bad_status_is_only_a_hint() {
    let desk = Desk::new();
    desk.run("fuzz --validator false --cases 5 --fail-fast --out finds").exits(1);
    let commands = [RUN, "fuzz --adapter 'sh a.sh' --jobs 1 --cases 3 --out more", "replay finds --adapter 'sh a.sh'"];
    for (ending, status, said) in [(LEAK, 1, "LeakSanitizer"), ("exit 7", 0, "hint: The program didn't exit cleanly")] {
        ending_with(&desk, ending);
        for command in commands.into_iter().chain(["merge more --out joined"]) {
            desk.run(command).exits(status).prints(said);
        }
    }
}
