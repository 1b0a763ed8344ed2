//! What differs on Windows. `.ci/wine` runs these.
#![cfg(all(windows, feature = "cli"))]

// These tests use only some of the helpers.
#[allow(dead_code)]
#[path = "commands/common.rs"]
mod common;

use common::{Desk, PNGCERT, case, finish};
use std::{process::Command, thread::sleep, time::Duration};

const ONE_CASE: [&str; 3] = ["run", "--filter", "basic/rgb8"];

#[test]
fn a_command_keeps_its_backslashes() {
    let desk = Desk::new();
    desk.write(r"my tools\decoder.exe", std::fs::read(PNGCERT).unwrap());
    let command = format!("\"{}\" decode {{input}} -o {{output}}", desk.path(r"my tools\decoder.exe").display());
    assert!(command.contains('\\'));
    finish(desk.command(PNGCERT).args(ONE_CASE).args(["--command", &command]), b"").exits(0).prints("1 pass");
}

#[test]
fn a_wildcard_is_expanded() {
    let desk = Desk::new();
    desk.write("a.png", case("basic/rgb8")).write("B.PNG", case("basic/grey8"));
    assert_eq!(desk.run("check *.png --format json").exits(0).json_lines().len(), 2);
}

fn this_test(name: &str) -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--ignored", "--exact", name]);
    command
}

#[test]
#[ignore = "a decoder for another test"]
fn hangs_with_a_child() {
    this_test("beats").status().unwrap();
}

#[test]
#[ignore = "the child of a decoder for another test"]
fn beats() {
    for beat in 0..300 {
        std::fs::write("heartbeat", beat.to_string()).unwrap();
        sleep(Duration::from_millis(100));
    }
}

#[test]
fn the_child_of_a_decoder_that_hangs_is_killed() {
    let desk = Desk::new();
    let command = format!("\"{}\" --ignored --exact hangs_with_a_child", std::env::current_exe().unwrap().display());
    let mut pngcert = desk.command(PNGCERT);
    finish(pngcert.args(ONE_CASE).args(["--timeout", "5", "--command", &command]), b"").exits(1).prints("crash");
    let last = desk.read("heartbeat");
    sleep(Duration::from_secs(1));
    assert_eq!(desk.read("heartbeat"), last);
}
