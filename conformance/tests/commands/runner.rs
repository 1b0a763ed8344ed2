//! The runner survives its decoder. The adapters here are shell scripts.

use crate::common::{Desk, PNGCERT, SUITE, THREE_CASES, case, column, is_case, run_replying, send, until};

#[test]
fn each_misbehaviour_costs_one_case() {
    let is_second = is_case("signature/absent");
    for (misbehaviour, symptom, said) in [
        ("echo last words >&2; kill -SEGV $$", "crash", "standard error ends: last words"),
        ("exit 0", "crash", "exit status: 0"),
        ("exec >&-; sleep 60", "crash", "closed its standard output"),
        ("sleep 60", "hang", "no answer in 2s"),
        ("yes noise >&2", "hang", "noise"),
        ("yes 'warning again'", "", ""),
        ("cat /dev/zero", "crash", "longer than 64 KiB"),
        ("echo other bytes=999999999999; cat /dev/zero", "crash", "larger than 64 MiB"),
        ("echo image 2000000000 2000000000 16; cat /dev/zero", "crash", "absurd image"),
        ("echo image 1 1 9", "crash", "depth of 8 or 16"),
        ("echo image 1 wide 8", "crash", "is not a width"),
        ("printf 'image 9 9 8\\nabc'; exit 3", "crash", "exit status: 3"),
        ("sleep 60 & exit 4", "crash", "exit status: 4"),
    ] {
        let reply = format!("if {is_second}; then {misbehaviour}; fi; echo error no");
        let report = run_replying(&reply, &format!("--timeout 2 --format json {THREE_CASES}")).exits(1).json();
        assert_eq!(column(&report["cases"], "verdict"), ["pass", "fail", "pass"], "{misbehaviour}");
        let second = &report["cases"][1];
        assert!(second["symptom"].as_str().unwrap().contains(symptom), "{misbehaviour}: {second}");
        assert!(second["actual"].as_str().unwrap().contains(said), "{misbehaviour}: {second}");
    }
}

#[test]
fn an_adapter_that_stops_reading_times_out_and_is_killed_with_its_children() {
    let desk = Desk::new();
    desk.write("a.sh", "printf 'pngcert 1\\nready\\n'; sleep 60 & echo $! > child; wait");
    desk.run("run --adapter 'sh a.sh' --timeout 1 --filter idat/split/one-over-64-kib").exits(1).prints("a hang");
    assert!(!desk.is_alive("child"));
}

#[test]
fn an_adapter_that_dies_every_time_is_given_up_on() {
    let report = run_replying("exit 9", "--jobs 1 --format json").exits(1).complains("gave up").json();
    assert_eq!(report["summary"]["fail"], 5);
    assert!(report["summary"]["not_run"].as_u64().unwrap() > 1000);
}

#[test]
fn an_adapter_that_dies_on_a_whole_topic_is_not_given_up_on() {
    let flags = "--jobs 1 --format json --filter time/length --filter time/day";
    let report = run_replying("grep -q tIME file.png && exit 9; echo error no", flags).exits(1).json();
    assert_eq!((&report["summary"]["fail"], &report["summary"]["not_run"]), (&9.into(), &0.into()));
}

#[test]
fn an_adapter_that_does_not_greet_is_exit_2() {
    let desk = Desk::new();
    desk.run("run --adapter no-such-program").exits(2).complains("can't start no-such-program");
    desk.run("run --adapter 'sh -c \"echo broken >&2\"'").exits(2).complains("didn't greet").complains("broken");
    desk.run("run --adapter 'echo pngcert 2'").exits(2).complains("protocol version 2");
    desk.run("run --adapter 'sh \"open'").exits(2).complains("unclosed quote");
    desk.run("run --command 'no-such-program {input}'").exits(2).complains("no such program");
}

#[test]
fn refusing_everything_and_wrong_pixels_both_exit_1() {
    run_replying("echo error no", "--jobs 1 --filter size/small/rgb8").exits(1).prints("0 pass, 10 fail");
    run_replying("printf 'image 1 1 8\\nabcdok\\n'", "--jobs 1 --filter size/small/rgb8-1x1")
        .exits(1)
        .prints("FAIL image.size")
        .prints("#11IHDR")
        .prints("at x=0 y=0")
        .prints("[97, 98, 99, 100] in 8 bits; 1 of 1 pixels differ")
        .prints("pngcert run --adapter 'sh a.sh' --filter size/small/rgb8-1x1");
}

#[test]
fn the_protocol_tolerates_what_it_does_not_know() {
    let desk = Desk::new();
    let image = &SUITE.case("size/small/rgb8-1x1").unwrap().expectation.image;
    let pixel: String = image.bytes().iter().map(|byte| format!("\\{byte:03o}")).collect();
    let reply = format!(
        "printf 'future x=1 bytes=6\\nerror\\nwarning \\377 bytes=99\\r\\nimage 1 1 8 extra=1\\r\\n{pixel}ok\\r\\n'"
    );
    desk.adapter("a.sh", "name Odd one bytes=3\\r\\nnovelty bytes=6\\nready\\nsupports gAMA a=b\\n", &reply);
    desk.run("run --adapter 'sh a.sh' --filter size/small/rgb8-1x1")
        .exits(0)
        .prints("Odd one bytes=3 against")
        .prints("claims: gAMA\n")
        .prints("1 pass");
}

#[test]
fn an_interrupt_leaves_no_process_and_no_temporary_file() {
    let desk = Desk::new();
    desk.write("tmp/.keep", "").write("c.sh", "sleep 60 & echo $! > pid; mv pid child; wait");
    let mut run = desk.pngcert("run --jobs 1 --command 'sh c.sh {input}'");
    let mut runner = run.env("TMPDIR", desk.path("tmp")).spawn().unwrap();
    until(|| desk.path("child").exists());
    assert_eq!(desk.names("tmp").len(), 2);
    send("INT", &runner);
    assert_eq!(runner.wait().unwrap().code(), Some(130));
    assert_eq!(desk.names("tmp"), [".keep"]);
    assert!(!desk.is_alive("child"));
}

#[test]
fn a_command_reads_a_path_or_standard_input_and_writes_a_path_or_standard_output() {
    let desk = Desk::new();
    for arguments in ["{input} -o {output}", "- -o {output}", "{input} -o -", "- -o -"] {
        let filters =
            "--filter basic/rgba16 --filter trns/grey16/low --filter chunk/crc/ihdr --filter time/second-range/61";
        desk.run(&format!("run --command \"'{PNGCERT}' decode {arguments}\" --supports tRNS --strict {filters}"))
            .exits(0)
            .prints("4 pass, 0 fail");
    }
    desk.run("run --command 'sh -c \"kill -ABRT $$\"' --filter chunk/crc/ihdr").exits(1).prints("a crash");
    desk.run("run --command false --filter chunk/crc/ihdr").exits(0).prints("1 pass");
    desk.run("run --command 'cat /dev/zero' --filter chunk/crc/ihdr").exits(1).prints("larger than 64 MiB");
    desk.run("run --command 'sleep 60' --timeout 0.3 --filter chunk/crc/ihdr").exits(1).prints("a hang");
    desk.run("run --command 'echo P9; $(touch injected)' --filter basic/rgb8").exits(1).prints("not PAM or PNM");
    assert!(!desk.path("injected").exists());
}

#[test]
fn each_line_of_a_commands_standard_error_is_a_warning() {
    let (desk, run) = (Desk::new(), "run --command 'sh a.sh {input}' --filter ihdr/compression-method/1");
    desk.write("twin.png", case("ihdr/compression-method/0"));
    desk.write("a.sh", "echo banner >&2").run(run).exits(1).prints("the valid twin draws too");
    desk.write("a.sh", "echo banner >&2; cmp -s twin.png $1 || echo bad method >&2").run(run).exits(0).prints("1 skip");
    desk.write("a.sh", "cmp -s twin.png $1 || printf bad >&2").run(run).exits(0).prints("1 pass");
}

#[test]
fn a_validator_is_judged_on_misses_and_false_alarms() {
    let desk = Desk::new();
    let filters = "--filter time/second-range --filter time/calendar/2023-02-29";
    let run = |validator: &str| desk.run(&format!("run --validator \"{validator}\" {filters}"));
    run(&format!("'{PNGCERT}' check {{input}}")).exits(0).prints("5 pass, 0 fail, 0 advisory, 0 skip");
    run("true").exits(1).prints("time/second-range/61").prints("3 pass, 2 fail");
    run("false").exits(1).prints("time/second-range/60").prints("2 pass, 2 fail");
}

#[test]
fn an_adapter_may_be_a_validator() {
    let desk = Desk::new();
    let check = format!("if '{PNGCERT}' check file.png >/dev/null; then echo ok; else echo error invalid; fi");
    let run = "run --adapter 'sh a.sh' --jobs 1 --filter time/second-range --format json";
    let report = desk.adapter("a.sh", "role validator\\n", &check).run(run).exits(0).json();
    assert_eq!((&report["decoder"]["role"], &report["summary"]["pass"]), (&"validator".into(), &4.into()));
    let report = desk.adapter("a.sh", "role validator\\n", "echo ok").run(run).exits(1).json();
    assert_eq!(report["summary"]["fail"], 2);
    desk.run("fuzz --adapter 'sh a.sh' --jobs 1 --cases 30 --fail-fast --out finds").exits(1).prints("miss-");
    desk.run("replay finds --validator true").exits(1).prints("1 of 1 find still fail");
}
