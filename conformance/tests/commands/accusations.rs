//! A failure names the clause that binds the program, and is neither withheld nor made where the text has none.

use crate::programs::{Supports, decoder, editor, encoder, one_wrong_pixel, variant};
use pngcert::{Answer, Claims, Edition, Encoder, Meta, Report, Run, Source, Verdict, Written};
use pngcert_codec::{ChunkType, StoredChunk, StoredFile};

/// Its decoder gives the reference's pixels and no warning, with this metadata.
fn reporting(meta: Meta, id: &str) -> Run {
    let make = move || {
        let meta = meta.clone();
        variant(&["meta", "bKGD", "tIME", "gAMA", "zTXt", "pHYs"], move |_, _, answer| {
            *answer = Answer::image(answer.image.take().unwrap());
            answer.meta.push(meta.clone());
        })
    };
    Run::new(make).filter(id)
}

fn verdict(meta: Meta, id: &str) -> Verdict {
    reporting(meta, id).run().unwrap().cases[0].verdict
}

fn clause(report: &Report) -> String {
    serde_json::to_value(report).unwrap()["cases"][0]["clause"].as_str().unwrap().into()
}

#[test]
fn a_failure_cites_the_clause_that_binds_the_decoder() {
    let refuses: fn() -> Answer = || Answer::error("no");
    let misreads: fn() -> Answer = one_wrong_pixel;
    let panics: fn() -> Answer = || panic!("on purpose");
    for (edition, answer, id, section) in [
        (Edition::Third, misreads, "plte/index-range/index8-past", "#13Decoders.Errors"),
        (Edition::Third, misreads, "ihdr/interlace-method/2", "#13Error-checking"),
        (Edition::Third, misreads, "chunk/private-critical/after-idat", "#15ConformanceDecoder"),
        (Edition::Third, misreads, "zlib/dictionary/idat-empty", "2.3"),
        (Edition::Third, misreads, "chunk/crc/ihdr", "#13Decoders.Errors"),
        (Edition::Third, misreads, "trns/high-bits/grey4-all", "#11tRNS"),
        (Edition::Third, misreads, "filter/paeth-ties/rgb8", "#9Filter-type-4-Paeth"),
        (Edition::Third, refuses, "filter/paeth-ties/rgb8", "#15ConformanceDecoder"),
        (Edition::Third, refuses, "trns/order/after-suggested", "#15ConformanceDecoder"),
        (Edition::Third, refuses, "time/second-range/61", "#13Error-checking"),
        (Edition::Third, refuses, "time/once/twice", "#13Decoders.Errors"),
        (Edition::Third, refuses, "idat/trailing-bytes/one-zero", "#11IDAT"),
        (Edition::Third, panics, "plte/length/4", "#13Decoders.Errors"),
        (Edition::Second, refuses, "idat/trailing-bytes/one-zero", "#13Decoders.Errors"),
        (Edition::V1_0, misreads, "ihdr/interlace-method/2", "Error checking"),
        (Edition::V1_0, misreads, "chunk/private-critical/after-idat", "Chunk naming conventions"),
    ] {
        let always = move || decoder(Claims::new("always", &["tRNS"]), move |_, _| answer());
        let report = Run::new(always).edition(edition).filter(id).run().unwrap();
        assert!(clause(&report).ends_with(&format!(", {section}")), "{id}: {}", clause(&report));
    }
    // The case is about the chunk's place, and the fault is in its value.
    let report = reporting(Meta::new("pHYs").value("x", 1), "phys/order/before-idat").run().unwrap();
    assert!(clause(&report).ends_with("#11pHYs"), "{report}");
}

#[test]
fn an_illegal_value_fails_whether_it_is_stored_or_garbled() {
    let time = || Meta::new("tIME").value("year", 2016);
    assert_eq!(verdict(time().value("month", 13), "time/month-range/13"), Verdict::Fail);
    assert_eq!(verdict(time().value("month", 1), "time/month-range/13"), Verdict::Fail);
    assert_eq!(verdict(time(), "time/month-range/13"), Verdict::Pass);
    let rounded = Meta::new("gAMA").value("gamma", 2_147_483_594);
    assert_eq!(verdict(rounded, "gama/value-range/gamma-80000000"), Verdict::Fail);
    assert_eq!(verdict(Meta::new("text").bytes(b"x\x01"), "ztxt/method/1"), Verdict::Fail);
    assert_eq!(verdict(Meta::new("text").bytes(b""), "ztxt/method/1"), Verdict::Pass);
}

/// It stores 17 in an image of 4 bits.
const HIGH_BITS: &str = "bkgd/high-bits/grey4-next-bit";

fn background(value: u16) -> Meta {
    Meta::new("bKGD").value("value", value)
}

#[test]
fn a_background_as_it_is_stored_is_an_advisory_and_another_fails() {
    assert_eq!(verdict(background(1), HIGH_BITS), Verdict::Pass);
    assert_eq!(verdict(background(17), HIGH_BITS), Verdict::Advisory);
    assert_eq!(verdict(background(15), HIGH_BITS), Verdict::Fail);
    assert_eq!(verdict(background(31), "bkgd/high-bits/grey4-largest"), Verdict::Fail);
}

#[test]
fn a_baseline_from_when_that_was_a_failure_holds_until_the_decoder_changes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("baseline.txt");
    std::fs::write(&path, format!("# pngcert baseline 1\n{HIGH_BITS}  # reported as stored\n")).unwrap();
    for strict in [false, true] {
        let run = |value| reporting(background(value), HIGH_BITS).baseline(&path).strict(strict).run().unwrap();
        assert!(run(17).is_success(), "{}", run(17));
        assert_eq!(run(1).unexpected_passes, [HIGH_BITS]);
    }
}

const PLAIN_EDIT: &str = "edit/text/plain";
const EMPTY_TEXT: &str = "edit/text/empty";
const UNKNOWN_CRITICAL: &str = "edit/unknown/critical/empty";

fn verdict_on(report: &Report, id: &str) -> Verdict {
    report.cases.iter().find(|case| case.id == id).unwrap().verdict
}

/// Runs an editor that copies the file of `PLAIN_EDIT`, and refuses the other two.
fn copy_or_refuse(supports: Supports) -> Report {
    let edit = |file: &[u8]| {
        let has_text = StoredFile::parse(file).unwrap().chunks.iter().any(is_text_with_words);
        if has_text { Written::file(file.to_vec()) } else { Written::error("unsupported") }
    };
    let run = Run::editor(move || editor(supports, edit));
    run.filter(PLAIN_EDIT).filter(EMPTY_TEXT).filter(UNKNOWN_CRITICAL).run().unwrap()
}

/// An empty text ends with the null after its keyword.
fn is_text_with_words(chunk: &StoredChunk) -> bool {
    chunk.kind == ChunkType(*b"tEXt") && !chunk.data.ends_with(&[0])
}

#[test]
fn a_refusal_of_a_valid_file_fails_and_an_unchanged_file_is_counted_apart() {
    let report = copy_or_refuse(&[]);
    assert_eq!(verdict_on(&report, EMPTY_TEXT), Verdict::Fail);
    assert_eq!(verdict_on(&report, PLAIN_EDIT), Verdict::Pass);
    assert_eq!((report.summary.pass, report.summary.unchanged), (2, 1));
    assert!(report.to_string().contains("1 of the passes made no edit"), "{report}");
}

#[test]
fn an_editor_that_is_documented_to_decline_gets_no_failure_and_no_pass_for_it() {
    let summary = copy_or_refuse(&["declines"]).summary;
    assert_eq!((summary.pass, summary.fail, summary.skip, summary.unchanged), (0, 0, 3, 0));
}

#[cfg(unix)]
#[test]
fn declining_excuses_no_damage() {
    let desk = crate::common::Desk::new();
    desk.write("editor.sh", "echo half > $1; exit 1");
    let run = format!("run --editor 'sh editor.sh {{file}}' --supports declines --filter {PLAIN_EDIT}");
    desk.run(&run).exits(1).prints("left in place");
}

#[test]
fn a_changed_background_cites_a_clause_that_binds_editors() {
    let edit = |file: &[u8]| {
        let mut file = StoredFile::parse(file).unwrap();
        let place = file.position(ChunkType(*b"bKGD")).unwrap();
        let mut colour = file.chunks[place].data.clone();
        colour[1] ^= 0x80;
        file.chunks[place] = StoredChunk::new(ChunkType(*b"bKGD"), colour);
        Written::file(file.to_bytes())
    };
    let run = Run::editor(move || editor(&[], edit));
    let report = run.filter("edit/to-grey/rgb8-odd-bkgd").run().unwrap();
    assert_eq!(report.cases[0].verdict, Verdict::Fail);
    assert!(clause(&report).ends_with("#15ConformanceEditor"), "{report}");
}

/// A sound encoder behind a reader that takes any range for that of whole bytes.
fn misreading(source: &Source) -> Written {
    let mut misread = source.clone();
    misread.max = if source.max > 255 { 65535 } else { 255 };
    pngcert_suite::encoder::PngCrateEncoder.encode(&misread)
}

#[test]
fn an_encoder_can_be_kept_from_the_depths_that_its_reader_would_scale() {
    let ids = ["encode/depth/rgba5", "encode/range/grey-max128", "encode/basic/rgb8", "encode/basic/rgba16"];
    let verdicts = |supports| {
        let run = Run::encoder(move || encoder(supports, misreading));
        let report = ids.into_iter().fold(run, Run::filter).run().unwrap();
        ids.map(|id| verdict_on(&report, id))
    };
    assert_eq!(verdicts(&[]), [Verdict::Fail, Verdict::Fail, Verdict::Pass, Verdict::Pass]);
    assert_eq!(verdicts(&["8-or-16-bits"]), [Verdict::Skip, Verdict::Skip, Verdict::Pass, Verdict::Pass]);
}
