//! Nothing that is wrong passes in silence, and an adapter's slip is named as one. The programs here are shell scripts.

use crate::common::{Desk, Ran, run_replying};

/// A file that a decoder may refuse.
const INVALID: &str = "--filter chunk/crc/ihdr";
const ONE_PIXEL: &str = "--filter size/small/rgb8-1x1";
const WRONG_PIXEL: &str = "printf 'image 1 1 8\\nabcdok\\n'";

fn first_case(ran: &Ran) -> (String, String) {
    let case = &ran.json()["cases"][0];
    (case["symptom"].as_str().unwrap().into(), case["actual"].as_str().unwrap().into())
}

#[test]
fn a_crash_behind_a_wrapper_is_no_refusal() {
    let desk = Desk::new();
    let run =
        |script: &str, more: &str| desk.write("c.sh", script).run(&format!("run --command 'sh c.sh' {INVALID} {more}"));
    run("sh -c 'kill -SEGV $$'; exit $?", "").exits(1).prints("a crash").prints("signal 11");
    run("exit 134", "").exits(1).prints("signal 6");
    run("exit 101", "").exits(1).prints("panic").prints("--refusal-status");
    run("exit 124", "").exits(1).prints("a hang");
    run("exit 101", "--refusal-status 3,101").exits(0);
    // ffmpeg refuses with 183, and many a C program with -1.
    for status in [1, 2, 128, 183, 255] {
        run(&format!("exit {status}"), "").exits(0);
    }
    desk.run(&format!("run --validator 'sh -c \"exit 139\"' {INVALID}")).exits(1).prints("a crash");
}

#[test]
fn runtimes_that_would_exit_on_a_crash_are_told_to_abort() {
    let desk = Desk::new();
    desk.write("c.sh", "echo $GOTRACEBACK $ASAN_OPTIONS > seen; exit 1");
    let mut run = desk.pngcert(&format!("run --command 'sh c.sh' {INVALID}"));
    crate::common::finish(run.env("ASAN_OPTIONS", "detect_leaks=0").env_remove("GOTRACEBACK"), b"").exits(0);
    assert_eq!(desk.text("seen"), "crash abort_on_error=1:detect_leaks=0\n");
}

#[test]
fn memory_can_be_capped() {
    let desk = Desk::new();
    desk.adapter("a.sh", "", "echo error $(ulimit -d) $1");
    desk.run(&format!("run --adapter 'sh a.sh \"$HOME\"' --max-memory 64M {ONE_PIXEL}"))
        .exits(1)
        .prints("a refusal: 65536 $HOME")
        .prints("--max-memory 67108864");
}

#[test]
fn an_entry_blessed_for_a_wrong_answer_does_not_cover_a_crash() {
    let desk = Desk::new();
    desk.adapter("wrong.sh", "", WRONG_PIXEL);
    desk.adapter("crash.sh", "", &format!("[ $size -lt 80 ] && {WRONG_PIXEL} || exit 3"));
    let run = |adapter: &str, more: &str| {
        desk.run(&format!("run --adapter 'sh {adapter}.sh' --filter basic/rgb8 --baseline b.txt {more}"))
    };
    run("wrong", "--bless").exits(0);
    run("wrong", "").exits(0);
    run("crash", "").exits(1).prints("is for \"wrong size\", and basic/rgb8 is now a crash");
    run("crash", "--bless").exits(0);
    assert_eq!(desk.text("b.txt").matches("basic/rgb8").count(), 1);
    run("crash", "").exits(0);
    run("wrong", "").exits(0);

    // As the second release wrote it.
    desk.write("b.txt", "# pngcert baseline 1\nbasic/rgb8 no-crash  # unexplained: 1x1 pixels\n");
    run("crash", "").exits(1).prints("is for a wrong answer, and basic/rgb8 is now a crash");

    // As the first release wrote it.
    desk.write("b.txt", "# pngcert baseline 1\nbasic/rgb8  # unexplained: 1x1 pixels\n");
    run("crash", "").exits(0);
}

#[test]
fn a_decoder_that_decodes_nothing_is_not_blessed() {
    let desk = Desk::new();
    for reply in ["echo error no", "echo ok", "echo limit none"] {
        desk.write("b.txt", "# mine\n").adapter("a.sh", "", reply);
        desk.run(&format!("run --adapter 'sh a.sh' {ONE_PIXEL} {INVALID} --baseline b.txt --bless"))
            .exits(2)
            .complains("refusing to bless");
        assert_eq!(desk.text("b.txt"), "# mine\n");
    }
}

#[test]
fn an_unknown_word_is_legal_and_named() {
    let desk = Desk::new();
    desk.adapter("a.sh", "supports TRNS gAMA meta\\n", "printf 'meta gAMA gama=1\\nmeta Phys x=1\\nerror no\\n'");
    let ran = desk.run(&format!("run --adapter 'sh a.sh' {INVALID}")).exits(0).prints("did you mean tRNS?");
    for suggestion in ["did you mean gamma?", "did you mean pHYs?"] {
        assert!(format!("{}{}", ran.out, ran.out).contains(suggestion), "{ran:?}");
    }
}

#[test]
fn a_miscount_of_bytes_is_named_without_a_wait() {
    let flags = format!("--timeout 600 --jobs 1 --format json {INVALID}");
    for (reply, symptom, actual) in [
        ("image 2 2 8\\nRGBRGBRGBRGBok\\n", "short reply", "got 12 of 16 bytes"),
        ("image 1 1 8\\nRGBok\\n", "short reply", "got 3 of 4 bytes"),
        ("image 1 1 8\\nGok\\n", "short reply", "got 1 of 4 bytes"),
        ("image 1 1 8\\nok\\r\\n", "short reply", "got 0 of 4 bytes"),
        ("image 1 1 8\\nRRGG\\001\\001\\377\\377ok\\n", "long reply", "got more than its 4 bytes"),
    ] {
        let ran = run_replying(&format!("printf '{reply}'"), &flags).exits(1);
        assert_eq!(first_case(&ran), (symptom.into(), actual.into()), "{reply}");
    }
    // An adapter that has not flushed is still a hang.
    let ran = run_replying("printf 'image 2 2 8\\nRGBA'", &flags.replace("600", "2")).exits(1);
    assert_eq!(first_case(&ran).1, "a hang: no answer in 2s; got 4 of 16 bytes");
}

#[test]
fn an_adapter_that_keeps_miscounting_is_stopped() {
    let reply = format!("[ $size -lt 80 ] && {WRONG_PIXEL} || printf 'image 41 37 8\\nRGBok\\n'");
    let report = run_replying(&reply, "--format json").exits(1).complains("got 3 of 6068 bytes").json();
    assert_eq!(report["summary"]["fail"], 3);
}

#[test]
fn a_traceback_at_the_start_is_shown_whole() {
    let desk = Desk::new();
    let lines: Vec<_> = (1..=40).map(|number| format!("  File \"adapter.py\", line {number}")).collect();
    desk.write("traceback", format!("Traceback:\n{}\nImportError: \x1b[2J\n", lines.join("\n")));
    let ran = desk.write("a.sh", "cat traceback >&2; exit 1").run("run --adapter 'sh a.sh'").exits(2);
    let shown: Vec<_> = ran.err.lines().map(str::trim).collect();
    assert_eq!(shown.len(), 43, "{}", ran.err);
    assert_eq!([shown[1], shown[42]], ["Traceback:", "ImportError: \\u{1b}[2J"]);
}

#[test]
fn where_limit_would_be_a_skip_that_is_said() {
    let large = crate::common::SUITE.cases.iter().filter(|case| case.is_large && case.findings.is_empty());
    let large = large.min_by_key(|case| case.bytes.len()).unwrap();
    let filter = format!("--filter {}", large.id);
    run_replying("echo error too wide", &filter).exits(1).prints("`limit`");
    assert!(!run_replying("echo error too wide", ONE_PIXEL).exits(1).out.contains("`limit`"));
    run_replying("echo limit too wide", &filter).exits(0).prints("1 skip");
}

#[test]
fn a_failing_run_in_another_format_says_so_on_standard_error() {
    let desk = Desk::new();
    for format in ["json", "junit", "markdown", "html"] {
        desk.run(&format!("run --command false {ONE_PIXEL} --format {format}"))
            .exits(1)
            .complains("FAILED: 0 pass, 1 fail");
        assert!(!desk.run(&format!("run --command false {INVALID} --format {format}")).exits(0).err.contains("FAILED"));
    }
}
