//! `run --encoder` and `encode`, as a user would call them.

use crate::common::{Desk, PNGCERT, column};
use crate::programs::encoder;
use pngcert::{Run, Written};
use pngcert_codec::{Edition, Reader};
use serde_json::json;

#[test]
fn encode_scales_interlaces_and_animates() {
    let desk = Desk::new();
    desk.write("in.pgm", "P2 2 1 31 27 31 P2 2 1 31 0 1").run("encode in.pgm -o out.png --interlace").exits(0);
    let file = Reader::new(Edition::Third).read(&desk.read("out.png")[..]).unwrap();
    assert_eq!(file.image.unwrap().bytes(), [222, 222, 222, 255, 255, 255, 255, 255]);
    assert_eq!(file.frames[1].image.bytes(), [0, 0, 0, 255, 8, 8, 8, 255]);
    assert!(file.report.findings.is_empty());
    // IHDR's interlace method, and the sBIT that follows.
    assert_eq!((desk.read("out.png")[28], &desk.read("out.png")[37..42]), (1, &b"sBIT\x05"[..]));
    desk.run("encode in.pgm -o old.png --edition 2").exits(1).complains("has no animation");
}

#[test]
fn encode_names_what_is_wrong_and_spares_the_output() {
    let desk = Desk::new();
    desk.write("out.png", "kept");
    for (input, reason) in [
        ("", "it is not PAM or PNM"),
        ("P5 9 9 255 short", "the image is cut short"),
        ("P2 1 1 7 8", "above the MAXVAL of 7"),
        ("P6 4000000000 4000000000 255 ", "it announces 4000000000x4000000000"),
    ] {
        desk.pipe(input.as_bytes(), "encode - -o out.png").exits(1).complains(reason);
    }
    desk.run("encode absent.pam -o out.png").exits(2).complains("absent.pam");
    assert_eq!(desk.text("out.png"), "kept");
}

#[test]
fn a_command_takes_files_or_pipes_and_gets_animations_only_if_it_claims_them() {
    let desk = Desk::new();
    let cases = "--filter encode/depth/rgba5 --filter encode/animation/formats/rgb8";
    desk.run(&format!("run --encoder '{PNGCERT} encode - -o -' {cases}"))
        .exits(0)
        .prints("1 pass, 0 fail, 0 advisory, 1 skip");
    let with_files = format!("run --encoder '{PNGCERT} encode {{input}} -o {{output}}' --supports acTL {cases}");
    desk.run(&with_files).exits(0).prints("2 pass");
}

#[test]
fn nothing_garbage_or_no_end_fails_one_case_each() {
    let desk = Desk::new();
    let script = format!(
        "case $(grep -a -m1 DEPTH \"$1\") in *1) ;; *2) echo garbage;; *3) exec yes;; *) exec {PNGCERT} encode \"$1\" -o -;; esac"
    );
    let run = "run --encoder 'sh encoder.sh {input}' --filter 'encode/basic/*8' --timeout 60 --format json";
    let report = desk.write("encoder.sh", script).run(run).exits(1).json();
    assert_eq!(
        column(&report["cases"], "symptom"),
        [json!("no file"), json!("invalid file"), json!("crash"), json!(null)]
    );
}

#[test]
fn a_campaign_shrinks_a_fault_and_its_find_replays() {
    let desk = Desk::new();
    // It appends a byte to each file with alpha.
    let script = format!("{PNGCERT} encode \"$1\" -o -; if grep -aq _ALPHA \"$1\"; then printf x; fi");
    desk.write("encoder.sh", script)
        .run("fuzz --encoder 'sh encoder.sh {input}' --seed 1 --cases 8 --out finds")
        .exits(1);
    let pictures: Vec<_> = desk.names("finds").into_iter().filter(|name| name.ends_with(".pam")).collect();
    assert_eq!(pictures.len(), 1, "{pictures:?}");
    assert!(desk.read(&format!("finds/{}", pictures[0])).starts_with(b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\n"));
    desk.run("replay finds --encoder 'sh encoder.sh {input}'").exits(1).prints("iend.last");
    desk.run(&format!("replay finds --encoder '{PNGCERT} encode - -o -'")).exits(0);
}

#[test]
fn an_encoder_that_refuses_everything_is_not_certified() {
    let report = Run::encoder(|| encoder(&["meta"], |_| Written::error("no"))).run().unwrap();
    assert!(!report.is_success() && report.to_string().contains("every case was skipped"), "{report}");
}
