//! The baselines, reports and finds that the release wrote, opened by today's command.

use crate::STORED;
use serde_json::Value;
use std::{fs, process::Command};

/// The exit status and the standard output.
fn pngcert(arguments: &[&str]) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_pngcert")).current_dir(STORED).args(arguments).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn each_report_keeps_its_cases_and_its_status() {
    for (name, status) in [("decoder-report.json", 0), ("encoder-report.json", 0), ("editor-report.json", 1)] {
        let stored: Value = serde_json::from_slice(&fs::read(format!("{STORED}/{name}")).unwrap()).unwrap();
        let (code, out) = pngcert(&["merge", name, "--format", "json"]);
        let merged: Value = serde_json::from_str(&out).unwrap();
        assert_eq!(code, status, "{name}");
        assert_eq!(merged["summary"], stored["summary"], "{name}");
        for (index, case) in stored["cases"].as_array().unwrap().iter().enumerate() {
            for (field, value) in case.as_object().unwrap() {
                assert_eq!(&merged["cases"][index][field], value, "{name}: {field} of {}", case["id"]);
            }
        }
    }
}

#[cfg(feature = "png")]
#[test]
fn the_decoders_baseline_and_find_hold() {
    let filters = ["--filter", "plte/length/4", "--filter", "trns/high-bits/grey1"];
    let (code, out) =
        pngcert(&[&["run", "--decoder", "png", "--baseline", "decoder-baseline.txt"], &filters[..]].concat());
    assert_eq!(code, 0, "{out}");
    assert_eq!(pngcert(&["replay", "decoder-finds", "--decoder", "png"]).0, 1);
    assert_eq!(pngcert(&["replay", "decoder-finds", "--decoder", "reference"]).0, 0);
}

#[cfg(unix)]
#[test]
fn the_writers_finds_tell_a_sound_program_from_a_broken_one() {
    let encode = format!("'{}' encode {{input}} -o {{output}}", env!("CARGO_BIN_EXE_pngcert"));
    assert_eq!(pngcert(&["replay", "encoder-finds", "--encoder", &encode]).0, 0);
    assert_eq!(pngcert(&["replay", "encoder-finds", "--encoder", "cat"]).0, 1);
    assert_eq!(pngcert(&["replay", "editor-finds", "--editor", "cat"]).0, 0);
    assert_eq!(pngcert(&["replay", "editor-finds", "--editor", "head -c 50"]).0, 1);
}
