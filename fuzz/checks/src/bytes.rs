//! The targets whose input is a file or a stream as it stands.

use crate::{
    fault::{Fault, Outcome, require},
    known,
    readers::{read, with_reader},
    statistics,
};
use pngcert::{Decoder, Outcome as Ending, Request};
use pngcert_codec::{Canvas, ChunkType, Decoded, Edition, Finding, Level, Report, StoredFile, inflate_by_clause};
use pngcert_core::verdict::Symptom;
use pngcert_suite::decoder::{PngCrate, suite::Duty};

/// No panic; checking and decoding find the same; a valid file decodes; messages are safe to print; the file model
/// loses nothing.
pub fn codec(file: &[u8]) -> Outcome {
    let older = Edition::ALL[1 + file.len() % 4];
    for edition in [Edition::Draft6, older, Edition::Third] {
        reads_alike(file, edition)?;
    }
    let is_kept = StoredFile::parse(file).is_none_or(|stored| stored.to_bytes() == file);
    require(is_kept, "the file model changes a file", file, String::new)
}

fn reads_alike(file: &[u8], edition: Edition) -> Outcome {
    let mut shown = String::new();
    let checked = with_reader(edition, |reader| {
        reader.inspect(file, |chunk| shown.extend(chunk.fields.iter().map(|(_, value)| value.as_str())))
    });
    let checked = checked.expect("a slice can be read");
    shown.extend(checked.findings.iter().map(ToString::to_string));
    let is_printable = shown.bytes().all(|byte| matches!(byte, 32..127));
    require(is_printable, "a message is not printable", file, || format!("{shown:?}"))?;

    let decoded = read(edition, file);
    if checked.limit.or(decoded.report.limit).is_some() {
        return Ok(());
    }
    let findings = || format!("edition {edition}: {:?}\nagainst {:?}", checked.findings, decoded.report.findings);
    require(checked.findings == decoded.report.findings, "checking and decoding disagree", file, findings)?;
    let is_decodable = checked.valid() == Some(true) && checked.refusal.is_none();
    require(!is_decodable || decoded.image.is_some(), "a valid file has no image", file, findings)?;
    let has_reason = decoded.image.is_some() || decoded.report.refusal.is_some();
    require(has_reason, "there is neither an image nor a refusal", file, findings)?;
    require(plays(&decoded), "a frame doesn't fit its canvas", file, findings)
}

fn plays(decoded: &Decoded) -> bool {
    let Some(image) = &decoded.image else { return decoded.frames.is_empty() };
    let mut canvas = Canvas::new(image);
    decoded.frames.iter().take(20).all(|frame| canvas.draw(frame).is_some())
}

/// The duty that the first finding settles. What follows a fault is too uncertain to ask anything about.
fn duty(report: &Report) -> Duty {
    let duty_of = |finding: &Finding| Duty::when_broken(finding.rule, Edition::Third);
    let is_fault = |finding: &&Finding| finding.rule.level(Edition::Third) != Some(Level::Note);
    let faults: Vec<&Finding> = report.findings.iter().filter(is_fault).collect();
    if faults.iter().all(|finding| duty_of(finding) == Duty::Decode) {
        return Duty::Decode;
    }
    match duty_of(faults[0]) {
        duty @ (Duty::Refuse | Duty::Report) if faults[0].chunk.is_some_and(ChunkType::is_critical) => duty,
        _ => Duty::Nothing,
    }
}

/// The crate's caller allocates on the header's word, which would only slow the fuzzer down. A still larger image is
/// refused before that.
fn announces_a_large_image(file: &[u8]) -> bool {
    let side = |offset: usize| {
        let bytes = file.get(offset..).and_then(|rest| rest.first_chunk());
        bytes.map_or(0, |&bytes| u64::from(u32::from_be_bytes(bytes)))
    };
    (1 << 18..1 << 31).contains(&(side(16) * side(20)))
}

/// Where the text says what a decoder owes, the `png` crate and the reference agree.
pub fn differential(file: &[u8]) -> Outcome {
    let ours = read(Edition::Third, file);
    if ours.report.limit.is_some() || known::panics_the_png_crate(file) || announces_a_large_image(file) {
        statistics::observe(file, false);
        return Ok(());
    }
    let theirs = PngCrate.decode(file, &Request::default());
    statistics::observe(file, theirs.image.is_some());
    let same_frames =
        || theirs.frames.iter().map(|frame| &frame.image).eq(ours.frames.iter().map(|frame| &frame.image));
    let (symptom, reason) = match (duty(&ours.report), &theirs.outcome) {
        (Duty::Refuse | Duty::Report, Ending::Ok) => (Symptom::Accepted, ""),
        (Duty::Decode, Ending::Error(reason)) => (Symptom::Refused, reason.as_str()),
        (Duty::Decode, Ending::Ok) if theirs.image != ours.image => (Symptom::WrongPixels, ""),
        (Duty::Decode, Ending::Ok) if !same_frames() => (Symptom::WrongFrame, ""),
        _ => return Ok(()),
    };
    known::excuse(file, symptom, reason)
}

/// The two inflaters accept the same streams and give the same bytes, but for those that we only warn about.
pub fn deflate(stream: &[u8]) -> Outcome {
    const MOST: usize = 1 << 18;
    let (ours, report) = inflate_by_clause(stream, MOST);
    let theirs = miniz_oxide::inflate::decompress_to_vec_with_limit(stream, 2 * MOST).ok();
    if report.limit.is_some() || ours == theirs {
        return Ok(());
    }
    let is_ruled_on = report.findings.iter().any(|finding| finding.rule.level(Edition::Third) == Some(Level::Ruling));
    let cause = match (ours, theirs) {
        (Some(_), None) if is_ruled_on => return Ok(()),
        (Some(_), None) => "only miniz_oxide refuses".into(),
        (Some(_), Some(_)) => "the inflaters give other bytes".into(),
        (None, _) => format!("only we refuse, for {}", report.findings.last().map_or("nothing", |last| last.rule.id())),
    };
    Err(Fault::new(&cause, stream, format!("{:?}", report.findings)))
}

/// The usual fuzzer: bytes into the `png` crate, noticing only crashes.
pub fn png_bytes(file: &[u8]) -> Outcome {
    let has_pixels = !known::panics_the_png_crate(file) && PngCrate.decode(file, &Request::default()).image.is_some();
    statistics::observe(file, has_pixels);
    Ok(())
}
