//! Baselines, shards and the report formats.

use crate::common::{Desk, FORMATS, Ran, STORED, finish};
use pngcert_suite::decoder::suite::manifest;

/// The `png` crate fails two of these cases: `plte/length/4` and `plte/length/767`.
const RUN: &str = "run --decoder png --filter plte/length";

/// Runs with this baseline, as b.txt.
fn run_with(desk: &Desk, baseline: impl AsRef<[u8]>, flags: &str) -> Ran {
    desk.write("b.txt", baseline).run(&format!("{RUN} --baseline b.txt {flags}"))
}

#[test]
fn a_baseline_accepts_its_failures_and_fails_on_an_entry_that_passes() {
    let desk = Desk::new();
    desk.run(RUN).exits(1);
    let run = |baseline: &str| run_with(&desk, baseline, "");
    run("plte/length/4 # one\nplte/length/767").exits(0).prints("2 fail").prints("2 known");
    run("plte.length  # a rule").exits(0);
    run("plte/length/*7\nplte/length/?").exits(0);
    run("plte/length/4").exits(1).prints("plte/length/767");
    run("advisory plte.length").exits(1);
    run("plte.length\nplte/length/3").exits(1).prints("plte/length/3 unexpectedly passes");
    run("plte.length\nplte/lenght/3").exits(1).prints("matches no case");
    run("plte.length\nbasic/rgb8 # not run, so not judged").exits(0);
    run("plte.length because").exits(2).complains("b.txt:1");
    run("# pngcert baseline 3\n").exits(2).complains("newer pngcert");
    desk.run(&format!("{RUN} --baseline missing.txt")).exits(2).complains("missing.txt");
    let report = run_with(&desk, "plte.length", "--format json").json();
    let cases = report["cases"].as_array().unwrap();
    let known: Vec<_> = cases.iter().filter(|case| case["known"] == true).map(|case| &case["verdict"]).collect();
    assert_eq!(known, ["fail", "fail"]);
}

#[test]
fn a_failure_that_has_become_an_advisory_is_no_longer_excused() {
    let (desk, run) = (Desk::new(), "run --decoder png --filter zlib/adler32/idat-lowest-bit --baseline b.txt");
    desk.write("b.txt", "zlib/adler32/idat-lowest-bit").run(run).exits(1).prints("unexpectedly passes");
    desk.run(&format!("{run} --strict --bless")).exits(0);
    assert!(desk.text("b.txt").contains("\nadvisory zlib/adler32/idat-lowest-bit"));
    desk.run(run).exits(0);
}

#[test]
fn a_rule_id_is_a_prefix_and_a_rerun_keeps_the_time_out() {
    let desk = Desk::new();
    desk.run("run --decoder reference --filter fctl.blend --format json").exits(0).prints("fctl.blend-range");
    desk.run(&format!("{RUN} --timeout 30")).exits(1).prints("--decoder png --timeout 30 --filter");
    desk.run("run --command true --supports trns").exits(2).complains("write tRNS");
}

#[test]
fn a_baseline_reads_the_same_however_it_was_saved() {
    let (desk, text) =
        (Desk::new(), "\u{feff}# pngcert baseline 1\r\n\tplte/length/4 # café\r\n\r\nplte/length/767 \r\n");
    run_with(&desk, text, "").exits(0);
    run_with(&desk, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), "").exits(0);
    run_with(&desk, b"plte.length # caf\xe9", "").exits(0);
    run_with(&desk, b"plte.l\xe9ngth", "").exits(2).complains("not UTF-8");
}

#[test]
fn blessing_keeps_the_mark_the_line_ends_and_a_comment_in_any_code_page() {
    let desk = Desk::new();
    let before = b"\xef\xbb\xbf# pngcert baseline 1\r\nplte/length/4 # caf\xe9\r\n";
    run_with(&desk, before, "--bless").exits(0);
    let after = desk.read("b.txt");
    let lines: Vec<_> = after.split_inclusive(|&byte| byte == b'\n').collect();
    assert_eq!([lines[0], lines[3]], [&b"\xef\xbb\xbf# pngcert baseline 2\r\n"[..], b"plte/length/4 # caf\xe9\r\n"]);
    assert!(lines[4].starts_with(b"plte/length/767 crash  #") && lines.iter().all(|line| line.ends_with(b"\r\n")));
}

#[test]
fn blessing_adds_and_removes_entries_and_keeps_the_rest() {
    let desk = Desk::new();
    run_with(&desk, "# Ours\nplte/length/4  # looked at\nplte/length/3\nbasic/rgb8  # not run\n", "--bless").exits(0);
    let blessed = desk.text("b.txt");
    assert!(blessed.starts_with("# pngcert baseline 2\n") && blessed.contains("\n# Ours\nplte/length/4  # looked at\nbasic/rgb8  # not run\nplte/length/767 crash  # unexplained: a crash"), "{blessed}");
    desk.run(&format!("{RUN} --baseline b.txt --bless")).exits(0);
    assert_eq!(desk.text("b.txt"), blessed);
    desk.run(&format!("{RUN} --baseline new.txt --bless")).exits(0);
    desk.run(&format!("{RUN} --baseline new.txt")).exits(0);
}

#[test]
fn merged_shards_are_exactly_the_unsharded_result() {
    let desk = Desk::new();
    let run = format!("{RUN} --filter trns/high --filter chunk/crc --baseline b.txt");
    desk.write("b.txt", "plte.length\nchunk/crc/i*");
    for index in 1..=3 {
        desk.write(format!("{index}.json"), desk.run(&format!("{run} --shard {index}/3 --format json")).out);
    }
    for format in FORMATS {
        let whole = desk.run(&format!("{run} --jobs 3 --format {format}")).exits(1).prints("chunk");
        let merged = desk.run(&format!("merge 3.json 1.json 2.json --format {format}")).exits(1);
        assert_eq!(merged.out, whole.out, "{format}");
    }
    desk.run("merge 1.json 2.json 3.json").prints("chunk/crc/i* unexpectedly passes");
    desk.run("merge 1.json 2.json").exits(2).complains("exactly once");
    desk.run("merge 1.json 2.json 2.json").exits(2);
    desk.write("3.json", desk.run(&format!("{RUN} --shard 3/3 --format json")).out);
    desk.run("merge 1.json 2.json 3.json").exits(2).complains("filter differs");
    desk.run("merge b.txt").exits(2).complains("b.txt is no report");
}

#[test]
fn strict_fail_fast_and_usage_errors() {
    let desk = Desk::new();
    desk.run("run --decoder png --filter zlib/adler32/idat-low*").exits(0).prints("1 advisory");
    desk.run("run --decoder png --filter zlib/adler32/idat-low* --strict").exits(1);
    desk.run(&format!("{RUN} --fail-fast")).exits(1).prints("1 fail").prints("not run");
    desk.run("run --decoder png --filter time.secnod-range").exits(2).complains("did you mean time.second-range?");
    for wrong in [
        "",
        "--decoder gif",
        "--decoder png --adapter x",
        "--decoder png --shard 0/2",
        "--decoder png --jobs 0",
        "--decoder png --timeout 0",
        "--decoder png --bless",
        "--decoder png --edition 4",
    ] {
        assert_eq!(desk.run(&format!("run {wrong}")).exits(2).out, "");
    }
}

#[test]
fn junit_suits_strict_readers_and_those_that_show_only_an_elements_text() {
    let desk = Desk::new();
    let out = run_with(&desk, "plte.length", "--format junit").out;
    let start_tag = |name: &str| out.lines().find(|line| line.contains(&format!("<{name} "))).unwrap();
    assert!(!start_tag("testsuites").contains("skipped") && start_tag("testsuite").contains("skipped=\"2\""), "{out}");
    assert!(
        ["testsuites", "testsuite", "testcase"].iter().all(|name| start_tag(name).contains(" time=\"0\"")),
        "{out}"
    );
    assert!(start_tag("skipped").contains(">known failure: a crash"), "{out}");
    desk.run("check --format junit missing.png").exits(2).prints(">can&apos;t read");
}

#[test]
fn colour_is_for_terminals() {
    let desk = Desk::new();
    for (variables, has_colour) in
        [(&[][..], false), (&["CLICOLOR_FORCE"], true), (&["CLICOLOR_FORCE", "NO_COLOR"], false)]
    {
        let ran = finish(desk.pngcert(RUN).envs(variables.iter().map(|name| (name, "1"))), b"");
        assert_eq!(ran.out.contains('\x1b'), has_colour, "{variables:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_decoders_text_stays_text_in_every_format() {
    let desk = Desk::new();
    let text = "<script>x</script>|[a](b)]]>\\033[2J\\342\\200\\256&";
    desk.adapter("a.sh", &format!("name {text}\\nsupports {text}\\n"), &format!("printf 'error {text}\\n'"));
    for format in FORMATS {
        let run = format!("run --adapter 'sh a.sh' --filter basic/rgb8 --format {format}");
        let out = desk.run(&run).exits(1).prints("script").out;
        assert!(!out.contains(['\x1b', '\u{202e}']), "{format}");
        assert!(matches!(format, "text" | "json") || !out.contains("<script>x"), "{format}");
        assert!(format != "markdown" || !(out.contains("[a](b)") || out.contains(">|")), "{out}");
    }
}

/// What a release stored has to open in every later one. These files are never rewritten.
#[test]
fn files_stored_in_format_1_still_open() {
    let (desk, stored) = (Desk::new(), format!("{STORED}/1"));
    desk.run(&format!("merge '{stored}/report.json'")).exits(1).prints("FAIL trns.high-bits").prints("2 known");
    desk.run(&format!("{RUN} --baseline '{stored}/baseline.txt'")).exits(0);
    desk.run(&format!("replay '{stored}/finds' --decoder png --strict")).exits(1).prints("2 of 2 finds still fail");
    desk.run(&format!("replay '{stored}/finds' --decoder reference")).exits(0);
    let table = manifest::read_ours(format!("{stored}/manifest.tsv").as_ref()).unwrap();
    assert_eq!(manifest::files(&table).into_keys().collect::<Vec<_>>(), ["basic/rgb16.png"]);
    desk.run(&format!("merge '{stored}/finds' --out joined")).exits(1).prints("2 finds");
}
