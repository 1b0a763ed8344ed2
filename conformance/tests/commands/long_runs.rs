//! Progress in a log, and signals.

use crate::common::{Desk, PNGCERT, THREE_CASES, is_case, send, until};
use std::{
    fs::File,
    process::{Child, Command, Stdio},
    thread::sleep,
    time::Duration,
};

/// Starts a run of three cases, and returns once the adapter has stopped in the second until there is a file `go`.
fn stall(desk: &Desk, mut command: Command) -> Child {
    let wait = "sh -c 'echo $$ > pid; mv pid child; until [ -e go ]; do sleep 0.1; done'";
    desk.adapter("a.sh", "", &format!("{} && {wait}; echo error no", is_case("signature/absent")));
    let arguments = format!("run --timeout 600 --format json {THREE_CASES}");
    let log = |name| File::create(desk.path(name)).unwrap();
    command.args(arguments.split(' ')).args(["--adapter", "sh a.sh"]);
    let runner = command.stdin(Stdio::null()).stdout(log("out")).stderr(log("err")).spawn().unwrap();
    until(|| desk.path("child").exists());
    runner
}

#[test]
fn each_signal_kills_the_decoder_and_leaves_a_report_of_what_ran() {
    for (signal, status) in [("INT", 130), ("TERM", 143), ("QUIT", 131), ("ALRM", 142), ("ABRT", 134)] {
        let desk = Desk::new();
        let mut runner = stall(&desk, desk.command(PNGCERT));
        send(signal, &runner);
        assert_eq!(runner.wait().unwrap().code(), Some(status), "{signal}");
        assert!(!desk.is_alive("child"), "{signal}");
        let report: serde_json::Value = serde_json::from_str(&desk.text("out")).unwrap();
        assert_eq!((&report["stopped"], &report["success"]), (&"interrupted".into(), &false.into()));
        assert_eq!(["pass", "fail", "not_run"].map(|count| &report["summary"][count]), [1, 0, 2]);
    }
}

#[test]
fn under_nohup_a_hangup_changes_nothing() {
    let desk = Desk::new();
    let mut nohup = desk.command("nohup");
    nohup.arg(PNGCERT);
    let mut runner = stall(&desk, nohup);
    send("HUP", &runner);
    sleep(Duration::from_millis(300));
    desk.write("go", "");
    assert_eq!(runner.wait().unwrap().code(), Some(0), "{}", desk.text("err"));
}

#[test]
fn a_log_gets_lines_of_progress_even_while_a_case_hangs() {
    let desk = Desk::new();
    let mut runner = stall(&desk, desk.command(PNGCERT));
    until(|| desk.text("err").contains(" s: 1 of 3 cases\n"));
    desk.write("go", "");
    assert_eq!(runner.wait().unwrap().code(), Some(0));
}

/// It counts requests, not seconds. The first hang leaves no room for a second, so nothing is shrunk.
#[test]
fn a_campaign_begins_nothing_that_would_overrun_its_time_and_says_what_it_left_unshrunk() {
    let desk = Desk::new();
    desk.adapter("a.sh", "", "echo asked >> requests; sleep 600");
    let ran = desk.run("fuzz --adapter 'sh a.sh' --jobs 1 --time 3.9 --timeout 2 --out finds").exits(1);
    ran.prints("not shrunk, since the time ran out").prints("1 find");
    assert_eq!(desk.text("requests"), "asked\n");
    let notes: Vec<_> = desk.names("finds").into_iter().filter(|name| name.ends_with(".md")).collect();
    assert_eq!(notes.len(), 1);
    assert!(desk.text(&format!("finds/{}", notes[0])).contains("not shrunk"));
}
