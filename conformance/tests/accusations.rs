//! A failure names the clause that binds the decoder, and is neither withheld nor made where the text has none.

use pngcert::{Answer, Claims, Decoder, Edition, Image, Meta, Report, Request, Run, Verdict};

/// Gives the reference's pixels and no warning, with this metadata.
#[derive(Clone)]
struct Reporting(Meta);

impl Decoder for Reporting {
    fn claims(&self) -> Claims {
        Claims::new("reporting", &["meta", "bKGD", "tIME", "gAMA", "zTXt", "pHYs"])
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        let right = pngcert::internal::Reference::new(Edition::Third).decode(file, request);
        let mut answer = Answer::image(right.image.unwrap());
        answer.meta.push(self.0.clone());
        answer
    }
}

struct Always(fn() -> Answer);

impl Decoder for Always {
    fn claims(&self) -> Claims {
        Claims::new("always", &["tRNS"])
    }

    fn decode(&mut self, _: &[u8], _: &Request) -> Answer {
        self.0()
    }
}

fn reporting(meta: Meta, id: &str) -> Run {
    Run::new(move || Reporting(meta.clone())).filter(id)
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
    let misreads: fn() -> Answer = || Answer::image(Image::new(1, 1, 8, vec![9; 4]).unwrap());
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
        let report = Run::new(move || Always(answer)).edition(edition).filter(id).run().unwrap();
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
