//! A report of a sanitizer or of valgrind fails the case that drew it. Most programs here are shell scripts.

use crate::common::{Desk, Ran, THREE_CASES, case, finish, is_case, run_replying};

const UBSAN: &str = "png.c:4:55: runtime error: shift exponent 32 is too large\n";
const ASAN: &str = "\
=================================================================
==7==ERROR: AddressSanitizer: heap-buffer-overflow on address 0x602000000018 at pc 0x55af885a1ff6 bp 0x7ffef4888d50
WRITE of size 1 at 0x602000000018 thread T0
    #0 0x55af885a1ff5 in unfilter /src/png.c:5:55
    #1 0x55af884e4300 in _start (/src/a.out+0x21300) (BuildId: ed5caf05)

allocated by thread T0 here:
    #0 0x55af8856714e in malloc (/src/a.out+0xa414e)
";
const LEAK: &str = "\
==7==ERROR: LeakSanitizer: detected memory leaks

Direct leak of 8 byte(s) in 1 object(s) allocated from:
    #0 0x56448e0d710e in read_palette /src/png.c:6:42

";
const VALGRIND: &str = concat!(
    "==7== Invalid read of size 4\n",
    "==7==    at 0x1091B9: unfilter (png.c:5)\n",
    "==7==    by 0x109221: main (png.c:7)\n",
    "==7==  Address 0x4a40048 is 0 bytes after a block of size 8 alloc'd\n",
    "==7==    at 0x48417B4: malloc (vg_replace_malloc.c:381)\n",
);
const CLEAN_VALGRIND: &str = concat!(
    "==7== Memcheck, a memory error detector\n",
    "==7== \n",
    "==7== 8 bytes in 1 blocks are still reachable in loss record 1 of 1\n",
    "==7==    at 0x48417B4: malloc (vg_replace_malloc.c:381)\n",
    "==7==    definitely lost: 0 bytes in 0 blocks\n",
    "==7== ERROR SUMMARY: 0 errors from 0 contexts (suppressed: 0 from 0)\n",
);

/// A decoder's adapter that refuses each file. On the second of `THREE_CASES`, it runs `reply` in place of that.
fn adapter_on_second_case(desk: &Desk, reply: &str) {
    let is_second = is_case("signature/absent");
    desk.adapter("a.sh", "", &format!("if {is_second}; then {reply}; else echo error no; fi"));
}

/// Each failure's `actual`, and the other cases' verdicts.
fn results(ran: &Ran) -> Vec<String> {
    let shown = |case: &serde_json::Value| {
        let field = if case["verdict"] == "fail" { "actual" } else { "verdict" };
        case[field].as_str().unwrap().to_owned()
    };
    ran.json()["cases"].as_array().unwrap().iter().map(shown).collect()
}

fn run_adapter(desk: &Desk) -> Ran {
    desk.run(&format!("run --adapter 'sh a.sh' --format json {THREE_CASES}"))
}

#[test]
fn each_tools_report_is_shown_by_its_headline_and_first_frames() {
    for (report, shown) in [
        (UBSAN, UBSAN.trim()),
        (UBSAN.trim(), UBSAN.trim()),
        ("\x1b[1mpng.c:4:55:\x1b[1m\x1b[31m runtime error: \x1b[0mshift\n", "png.c:4:55: runtime error: shift"),
        (
            ASAN,
            "ERROR: AddressSanitizer: heap-buffer-overflow on address 0x...; WRITE of size 1 at 0x... thread T0; \
             #0 in unfilter /src/png.c:5:55; #1 in _start (/src/a.out+0x21300)",
        ),
        ("row 7\x1b]==7==WARNING: MemorySanitizer: use-of-it\x07\n", "WARNING: MemorySanitizer: use-of-it\\u{7}"),
        ("WARNING: ThreadSanitizer: data race (pid=7)\n", "WARNING: ThreadSanitizer: data race"),
        (VALGRIND, "Invalid read of size 4; at unfilter (png.c:5); by main (png.c:7)"),
        ("==7== Novel\n==7== ERROR SUMMARY: 1 errors from 1 contexts\n", "ERROR SUMMARY: 1 errors from 1 contexts"),
    ] {
        let desk = Desk::new();
        adapter_on_second_case(desk.write("report", report), "cat report >&2; echo error no");
        assert_eq!(results(&run_adapter(&desk).exits(1)), ["pass", shown, "pass"]);
    }
}

#[test]
fn what_only_resembles_a_report_is_none() {
    let desk = Desk::new();
    let others = "panic: runtime error: index out of range [3] with length 3 [recovered]\n\
                  main.go:12: runtime error: slice bounds out of range\n\
                  2026-01-02T12:30:45: runtime error: invalid memory address\n\
                  ==7==WARNING: AddressSanitizer failed to allocate 0x4000000000000 bytes\n\
                  Invalid read of a chunk\n";
    desk.write("noise", format!("{others}{CLEAN_VALGRIND}")).adapter("a.sh", "", "cat noise >&2; echo error no");
    assert_eq!(results(&run_adapter(&desk).exits(0)), ["pass"; 3]);
}

#[test]
fn a_report_is_heard_amid_a_flood_and_before_a_crash() {
    let lines = "yes noise | head -c 1000000 >&2";
    let one_line = "head -c 1000000 /dev/zero >&2";
    for (flood, end) in [(lines, "echo error no"), (one_line, "echo error no"), (lines, "exit 1")] {
        let desk = Desk::new();
        adapter_on_second_case(desk.write("report", ASAN), &format!("{flood}; cat report >&2; {flood}; {end}"));
        let results = results(&run_adapter(&desk).exits(1));
        assert!(results[0] == "pass" && results[1].contains("/src/png.c:5") && results[2] == "pass", "{results:?}");
    }
}

#[test]
fn a_reply_never_overtakes_a_report() {
    // The shell's own `printf` leaves no time between the two.
    let reply = format!("[ $((size % 2)) = 1 ] && printf '%60000s\\n{UBSAN}' '' >&2; echo error no");
    let report = run_replying(&reply, "--format json --filter signature/").json();
    let cases = report["cases"].as_array().unwrap();
    let is_odd = |case: &serde_json::Value| case["bytes"].as_u64().unwrap() % 2 == 1;
    assert!(cases.iter().any(is_odd) && !cases.iter().all(is_odd));
    for case in cases {
        assert_eq!(case["symptom"] == "sanitizer report", is_odd(case), "{case}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_report_from_tidying_up_after_the_reply_belongs_to_that_case() {
    let desk = Desk::new();
    let work = "n=0; while [ $n -lt 2000 ]; do n=$((n + 1)); done";
    adapter_on_second_case(&desk, &format!("echo error no; {work}; printf '{UBSAN}' >&2"));
    assert_eq!(results(&run_adapter(&desk).exits(1)), ["pass", UBSAN.trim(), "pass"]);
}

/// An adapter that, like UBSan, reports its bug once in a process.
fn reporting_once(desk: &Desk, condition: &str) {
    let reply = format!("if [ -z \"$said\" ] && {condition}; then said=1; printf '{UBSAN}' >&2; fi; echo error no");
    desk.adapter("a.sh", "", &reply);
}

#[test]
fn a_place_that_is_reported_once_in_a_process_fails_each_case_that_reaches_it() {
    let desk = Desk::new();
    reporting_once(&desk, "true");
    assert_eq!(results(&run_adapter(&desk).exits(1)), [UBSAN.trim(); 3]);
}

#[test]
fn a_campaign_shrinks_a_report_and_its_replay_shows_it() {
    let desk = Desk::new();
    reporting_once(&desk, "true");
    desk.run("fuzz --adapter 'sh a.sh' --seed 1 --jobs 1 --cases 1 --out finds").exits(1).prints("sanitizer-report-");
    let find = desk.names("finds").into_iter().find(|name| name.ends_with(".png")).unwrap();
    assert!(desk.read(&format!("finds/{find}")).len() < 100);
    desk.run("replay finds --adapter 'sh a.sh'").exits(1).prints("png.c:4:55");
}

#[test]
fn a_report_fails_a_command_or_an_adapter_of_any_role() {
    let desk = Desk::new();
    desk.write("report", LEAK).write("c.sh", "cat report >&2; exit 1");
    let mut runs = Vec::new();
    for (flag, case) in [("command", "basic/rgb8"), ("validator", "signature/absent")] {
        runs.push(format!("--{flag} 'sh c.sh' --filter {case}"));
    }
    for role in ["encoder", "editor"] {
        desk.adapter(role, &format!("role {role}\\n"), "cat report >&2; echo error no");
        runs.push(format!("--{role} 'sh c.sh' --shard 1/9999"));
        runs.push(format!("--adapter 'sh {role}' --shard 1/9999"));
    }
    for arguments in runs {
        desk.run(&format!("run {arguments}")).exits(1).prints("Direct leak of 8 byte(s)").prints("/src/png.c:6");
    }
}

#[test]
fn a_report_on_the_valid_twin_is_not_lost() {
    let desk = Desk::new();
    desk.write("twin.png", case("ihdr/compression-method/0")).write("report", UBSAN);
    desk.write("c.sh", "if cmp -s twin.png $1; then cat report; else echo bad method; fi >&2");
    desk.run("run --command 'sh c.sh {input}' --filter ihdr/compression-method/1")
        .exits(1)
        .prints("png.c:4:55")
        .prints("on the valid file that this case is compared with");
}

#[test]
fn valgrinds_own_lines_are_not_a_commands_warnings() {
    let desk = Desk::new();
    desk.write("twin.png", case("ihdr/compression-method/0")).write("banner", CLEAN_VALGRIND);
    desk.write("c.sh", "cat banner >&2; cmp -s twin.png $1 || echo bad method >&2");
    desk.run("run --command 'sh c.sh {input}' --filter ihdr/compression-method/1").exits(0).prints("1 pass");
}

#[test]
fn each_source_line_is_a_fault_of_its_own() {
    let desk = Desk::new();
    desk.write("c.sh", "echo png.c:$(($(wc -c <$1) % 2 + 1)):5: runtime error: shift >&2; echo '  #0 0x1 in f' >&2");
    desk.run(&format!("run --command 'sh c.sh {{input}}' {THREE_CASES} --filter signature/cut-to-0"))
        .exits(1)
        .prints("2 faults")
        .prints("report at png.c:1")
        .prints("report at png.c:2")
        .prints("runtime error: shift\n            #0 in f\n");
}

#[test]
fn a_report_outside_any_case_fails_the_run_and_no_case() {
    let desk = Desk::new();
    desk.write("leak", LEAK).write("shift", UBSAN).adapter("a.sh", "", "echo error no");
    let script = desk.text("a.sh");
    for (script, shown) in
        [(format!("{script}cat leak >&2"), "/src/png.c:6"), (format!("cat shift >&2; {script}"), "png.c:4:55")]
    {
        desk.write("a.sh", script);
        assert_eq!(results(&run_adapter(&desk).exits(1).prints(shown)), ["pass"; 3]);
    }
    desk.write("a.sh", format!("{script}exit 3"));
    desk.run(&format!("run --adapter 'sh a.sh' {THREE_CASES}")).exits(0).prints("hint:").prints("exit status: 3");
}

#[test]
fn the_leaks_of_a_process_that_is_replaced_are_still_heard() {
    let desk = Desk::new();
    adapter_on_second_case(desk.write("leak", LEAK), &format!("leaks=1; printf '{UBSAN}' >&2; echo error no"));
    desk.write("a.sh", desk.text("a.sh") + "[ -z $leaks ] || cat leak >&2");
    assert_eq!(results(&run_adapter(&desk).prints("/src/png.c:6")), ["pass", UBSAN.trim(), "pass"]);
}

#[test]
fn the_log_keeps_the_whole_stream() {
    let desk = Desk::new();
    let script = "printf 'pngcert 1\\nready\\n'; echo start >&2
        while read -r _ size; do head -c $size >/dev/null; seq 30000 >&2; echo error no; done; printf end >&2";
    desk.write("a.sh", script).write("log", "an earlier run\n");
    desk.run(&format!("run --adapter 'sh a.sh' {THREE_CASES} --stderr-log log")).exits(0);
    let numbers: String = (1..=30000).map(|number| format!("{number}\n")).collect();
    assert!(desk.text("log") == format!("start\n{}end", numbers.repeat(3)));

    desk.write("c.sh", "echo refused >&2; exit 1");
    desk.run(&format!("run --command 'sh c.sh' {THREE_CASES} --stderr-log log")).exits(0);
    assert_eq!(desk.text("log"), "refused\n".repeat(3));
    desk.run("run --command 'sh c.sh' --stderr-log nowhere/log").exits(2).complains("can't write nowhere/log");
}

#[test]
fn real_sanitizers_name_the_lines_of_an_overflow_a_shift_and_a_leak() {
    let Some(desk) = Desk::with_toolchains() else { return };
    let source = r#"#include "protocol.h"
        static void answer(const struct request *request) {
            volatile int value = 1;
            if (request->size == 7) value = request->file[7];
            if (request->size > 7 && request->file[1] != 'P') value <<= value + 31;
            if (request->size > 7 && request->file[1] == 'P' && getenv("LEAK")) request->file[0] = *strdup("a");
            say("error", "no");
        }
        int main(void) { return serve("planted", "1", "", answer); }"#;
    desk.write("a.c", source).write("protocol.h", include_str!("../../adapters/c/protocol.h"));
    finish(desk.command("cc").args(["-g", "-fsanitize=address,undefined", "a.c", "-o", "a"]), b"").exits(0);
    let run = format!("run --adapter ./a --timeout 60 {THREE_CASES}");
    let results = results(&desk.run(&format!("{run} --format json")).exits(1));
    assert_eq!(results[0], "pass");
    assert!(results[1].starts_with("a.c:5:") && results[1].contains("shift exponent 32"), "{}", results[1]);
    assert!(results[2].contains("heap-buffer-overflow") && results[2].contains("a.c:4"), "{}", results[2]);

    let mut leaking = desk.pngcert("run --adapter ./a --timeout 60 --filter signature/byte-0");
    finish(leaking.env("LEAK", "1"), b"").exits(1).prints("at-exit").prints("LeakSanitizer").prints("a.c:6");
}
