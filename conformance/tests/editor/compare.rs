//! `pngcert compare`.

use crate::{
    common::{Desk, base, case},
    optimiser::Optimiser,
    quirk::Quirk,
};
use pngcert::{
    Editor,
    internal::{Chunk, File, Format, Picture, Plan, chunks},
};

fn edited(file: &[u8], quirk: Quirk) -> Vec<u8> {
    Optimiser(quirk).edit(file).file
}

/// The exit status, and the rule of each finding.
fn compare(before: impl AsRef<[u8]>, after: impl AsRef<[u8]>, flags: &str) -> (i32, Vec<String>) {
    let desk = Desk::new();
    let ran =
        desk.write("a.png", before).write("b.png", after).run(&format!("compare a.png b.png --format json {flags}"));
    let line = ran.json();
    assert_eq!(line["success"], ran.code == 0);
    let rules = line["findings"].as_array().unwrap().iter().map(|finding| finding["rule"].as_str().unwrap().into());
    (ran.code, rules.collect())
}

fn found(code: i32, rules: &[&str]) -> (i32, Vec<String>) {
    (code, rules.iter().map(ToString::to_string).collect())
}

fn with_pixel(pixel: [u16; 4]) -> File {
    Plan::from(Picture::noise(Format::RGBA8, 7, 5, 0).with_pixel(6, 4, &pixel)).file()
}

#[test]
fn another_format_is_a_change_and_no_finding() {
    let desk = Desk::new();
    desk.write("a.png", base().bytes()).write("b.png", edited(&base().bytes(), Quirk::Widens));
    desk.run("compare a.png b.png").exits(0).prints("RGB at 8 bits became RGBA at 16 bits");
}

#[test]
fn one_sample_fails_unless_loss_is_permitted() {
    let [old, new] = [[1, 2, 3, 4], [1, 2, 4, 4]].map(|pixel| with_pixel(pixel).bytes());
    assert_eq!(compare(&old, &new, ""), found(1, &["editor.pixels"]));
    assert_eq!(compare(&old, &new, "--lossy"), found(0, &[]));
    let [old, new] = [[1, 2, 3, 0], [0; 4]].map(|pixel| with_pixel(pixel).bytes());
    assert_eq!(compare(&old, &new, ""), found(1, &["editor.hidden-colour"]));
    assert_eq!(compare(&old, &new, "--allow editor.hidden-colour"), found(0, &[]));
}

#[test]
fn a_dropped_chunk_is_named() {
    let old = base().with(chunks::phys(1, 2, 0)).bytes();
    assert_eq!(compare(&old, base().bytes(), ""), found(0, &["editor.known-kept"]));
    assert_eq!(compare(&old, base().bytes(), "--strict"), found(1, &["editor.known-kept"]));
    assert_eq!(compare(&old, base().bytes(), "--strict --strips"), found(0, &[]));
}

#[test]
fn a_lost_animation_fails_whatever_was_permitted() {
    let old =
        crate::common::SUITE.cases.iter().find(|it| it.findings.is_empty() && it.expectation.frames.len() > 1).unwrap();
    let still = edited(&old.bytes, Quirk::DropsUnclaimedAnimation);
    assert_eq!(compare(&old.bytes, &still, "--lossy --strips"), found(1, &["editor.animation-kept"]));
    assert_eq!(compare(&old.bytes, &still, "--allow editor.animation-kept"), found(0, &[]));
}

#[test]
fn a_fault_of_the_original_is_not_held_against_the_copy() {
    let comment = || chunks::text(b"Comment", b"new");
    let faulty = base().with(chunks::time([2000, 13, 1, 0, 0, 0]));
    assert_eq!(compare(faulty.bytes(), faulty.with(comment()).bytes(), ""), found(0, &[]));
    assert_eq!(compare(base().bytes(), faulty.bytes(), ""), found(1, &["time.month-range"]));

    let [plain, compressed] = [chunks::text, chunks::ztxt].map(|text| base().with(text(b" Key", b"x")).bytes());
    assert_eq!(compare(plain, compressed, ""), found(0, &[]));
    let long = Plan::noise(Format::INDEX1, 7, 5).file().with(Chunk::new(b"tRNS", [9; 3]));
    assert_eq!(compare(long.bytes(), long.resized(b"tRNS", 2).bytes(), ""), found(0, &[]));
    let damaged = with_pixel([0; 4]).edit(b"IDAT", |chunk| chunk.crc_flips = 1);
    assert_eq!(compare(damaged.bytes(), with_pixel([9; 4]).bytes(), ""), found(1, &["editor.pixels"]));
}

#[test]
fn what_cannot_be_compared_is_no_success() {
    assert_eq!(compare("garbage", base().bytes(), ""), found(2, &[]));
    assert_eq!(compare(base().bytes(), "", "").0, 1);
    assert_eq!(compare(base().bytes(), case("basic/rgb8"), "--max-pixels 4"), found(2, &[]));
}

#[test]
fn folders_are_paired_by_name_in_each_format() {
    let desk = Desk::new();
    let [old, new] = [[1, 2, 3, 4], [9; 4]].map(|pixel| with_pixel(pixel).bytes());
    desk.write("a/same.png", &old).write("b/same.png", &old).write("a/gone.png", &old).write("b/new.png", &old);
    desk.write("a/deep/x&y.png", &old).write("b/deep/x&y.png", &new);
    let ran = desk.run("compare a b").exits(1).prints("4 files: 1 failed, 2 on one side only, 1 identical");
    ran.prints("at x=6 y=4").prints("gone.png: fail").prints("new.png: fail");

    let lines = desk.run("compare a b --format json").json_lines();
    let successes: Vec<_> =
        lines.iter().map(|line| (line["path"].as_str().unwrap(), line["success"] == true)).collect();
    assert_eq!(successes, [("deep/x&y.png", false), ("gone.png", false), ("new.png", false), ("same.png", true)]);
    desk.run("compare a b --format html").exits(1).prints("alt=\"difference\"").prints("x&amp;y.png");
    desk.run("compare a b --format junit").exits(1).prints("failures=\"3\"");
    desk.run("compare a b --format markdown").exits(1).prints("editor.pixels");
    desk.run("compare a b/same.png").exits(2).complains("two files or two folders");
    desk.run("compare a c").exits(2).complains("can't read c");
}

#[test]
fn a_rounded_scale_is_an_advisory_and_another_scale_fails() {
    let with_width = |width: &str| base().with(chunks::scal(1, width, "2.5")).bytes();
    let old = with_width("40075016.686");
    assert_eq!(compare(&old, with_width("4.0075016686e7"), ""), found(0, &[]));
    assert_eq!(compare(&old, with_width("40075E3"), ""), found(0, &["editor.values"]));
    assert_eq!(compare(&old, with_width("40175E3"), ""), found(1, &["editor.values"]));
}

#[test]
fn an_sbit_that_says_nothing_may_go() {
    let with_bits = |bits: u8| base().with(Chunk::new(b"sBIT", vec![bits; 3])).bytes();
    assert_eq!(compare(with_bits(8), base().bytes(), ""), found(0, &[]));
    assert_eq!(compare(with_bits(7), base().bytes(), ""), found(0, &["editor.known-kept"]));
}

#[test]
fn an_unused_entry_may_lose_its_alpha_beside_a_histogram() {
    let with_alphas = |alphas: &[u16]| {
        let picture = Picture::from_fn(Format::INDEX8, 4, 4, |x, _, _| x.min(1)).with_entries(3);
        Plan::from(picture.with_transparency(alphas)).file().with(chunks::hist(&[300; 3])).bytes()
    };
    assert_eq!(compare(with_alphas(&[9, 255, 9]), with_alphas(&[9]), ""), found(0, &[]));
}

#[test]
fn an_editor_that_knows_sbit_keeps_the_depth() {
    let old = base().with(Chunk::new(b"sBIT", [5, 6, 5])).bytes();
    assert_eq!(compare(&old, base().bytes(), "--supports sBIT").0, 1);
    assert_eq!(compare(&old, base().bytes(), "--supports sBIT --strips").0, 0);
}
