//! The targets whose input is a file or a stream as it stands.

use crate::{Outcome, known, require, statistics};
use pngcert::{
    Decoder, Outcome as Ending, Request,
    internal::{Duty, PngCrate},
};
use pngcert_codec::{Canvas, Edition, Level, Limits, Reader, Report, inflate_by_clause};
use std::cell::RefCell;

/// Small enough that any input is quick, so a time-out or a large allocation is a fault.
fn reader(edition: Edition) -> Reader {
    let mut limits = Limits::default();
    (limits.inflated, limits.decoded, limits.buffer) = (1 << 20, 1 << 20, 1 << 20);
    Reader::with_limits(edition, limits)
}

thread_local! {
    static READERS: RefCell<Vec<Reader>> = RefCell::new(Edition::ALL.iter().map(|&edition| reader(edition)).collect());
}

pub(crate) fn with_reader<T>(edition: Edition, work: impl FnOnce(&mut Reader) -> T) -> T {
    READERS.with_borrow_mut(|readers| work(&mut readers[edition as usize]))
}

/// No panic; checking and decoding find the same; a valid file decodes; messages are safe to print.
pub fn codec(file: &[u8]) -> Outcome {
    let older = Edition::ALL[1 + file.len() % 4];
    for edition in [Edition::Draft6, older, Edition::Third] {
        let mut shown = String::new();
        let checked = with_reader(edition, |reader| {
            reader.inspect(file, |chunk| shown.extend(chunk.fields.iter().map(|(_, value)| value.as_str())))
        });
        let (Ok(checked), Ok(decoded)) = (checked, with_reader(edition, |reader| reader.read(file))) else {
            unreachable!("a slice can be read")
        };
        shown.extend(checked.findings.iter().map(ToString::to_string));
        require(shown.bytes().all(|byte| matches!(byte, 32..127)), "a message is not printable", file, || {
            format!("{shown:?}")
        })?;
        if checked.limit.or(decoded.report.limit).is_some() {
            continue;
        }
        let findings = || format!("edition {edition}: {:?}\nagainst {:?}", checked.findings, decoded.report.findings);
        require(checked.findings == decoded.report.findings, "checking and decoding disagree", file, findings)?;
        let is_decodable = checked.valid() == Some(true) && checked.refusal.is_none();
        require(!is_decodable || decoded.image.is_some(), "a valid file has no image", file, findings)?;
        let has_reason = decoded.image.is_some() || decoded.report.refusal.is_some();
        require(has_reason, "there is neither an image nor a refusal", file, findings)?;
        let mut canvas = decoded.image.as_ref().map(Canvas::new);
        let plays = decoded
            .frames
            .iter()
            .take(20)
            .all(|frame| canvas.as_mut().is_some_and(|canvas| canvas.draw(frame).is_some()));
        require(plays, "a frame doesn't fit its canvas", file, findings)?;
    }
    Ok(())
}

/// The duty that the first finding settles. What follows a fault is too uncertain to ask anything about.
fn duty(report: &Report) -> Duty {
    let mut duties = report.findings.iter().filter(|finding| finding.rule.level(Edition::Third) != Some(Level::Note));
    match duties.next().map(|finding| (finding.chunk, Duty::when_broken(finding.rule, Edition::Third))) {
        Some((Some(chunk), duty @ (Duty::Refuse | Duty::Report))) if chunk.0[0].is_ascii_uppercase() => duty,
        None | Some((_, Duty::Decode))
            if duties.all(|finding| Duty::when_broken(finding.rule, Edition::Third) == Duty::Decode) =>
        {
            Duty::Decode
        }
        _ => Duty::Nothing,
    }
}

/// Where the text says what a decoder owes, the `png` crate and the reference agree.
pub fn differential(file: &[u8]) -> Outcome {
    statistics::observe(file);
    let Ok(ours) = with_reader(Edition::Third, |reader| reader.read(file)) else { return Ok(()) };
    // The crate's caller allocates on the header's word, which would only slow the fuzzer down.
    let side = |offset: usize| {
        file.get(offset..).and_then(|rest| rest.first_chunk()).map_or(0, |&bytes| u64::from(u32::from_be_bytes(bytes)))
    };
    if ours.report.limit.is_some()
        || known::panics_the_png_crate(file)
        || (1 << 18..1 << 31).contains(&(side(16) * side(20)))
    {
        return Ok(());
    }
    let theirs = PngCrate.decode(file, &Request::default());
    let (symptom, actual) = match (duty(&ours.report), &theirs.outcome) {
        (Duty::Refuse | Duty::Report, Ending::Ok) => ("accepted", String::new()),
        (Duty::Decode, Ending::Error(why)) => ("refused", why.clone()),
        (Duty::Decode, Ending::Ok) if theirs.image != ours.image => ("wrong pixels", String::new()),
        (Duty::Decode, Ending::Ok)
            if !theirs.frames.iter().map(|frame| &frame.image).eq(ours.frames.iter().map(|frame| &frame.image)) =>
        {
            ("wrong frame", String::new())
        }
        _ => return Ok(()),
    };
    known::excuse(file, symptom, &actual)
}

/// The two inflaters accept the same streams and give the same bytes, but for those that we only warn about.
pub fn deflate(stream: &[u8]) -> Outcome {
    const MOST: usize = 1 << 18;
    let (ours, report) = inflate_by_clause(stream, MOST);
    let theirs = miniz_oxide::inflate::decompress_to_vec_with_limit(stream, 2 * MOST).ok();
    let is_ruled_on = report.findings.iter().any(|finding| finding.rule.level(Edition::Third) == Some(Level::Ruling));
    match (ours, theirs) {
        _ if report.limit.is_some() => Ok(()),
        (Some(_), None) if is_ruled_on => Ok(()),
        (ours, theirs) if ours == theirs => Ok(()),
        (None, _) => {
            let rule = report.findings.last().map_or("nothing", |finding| finding.rule.id());
            require(false, &format!("only we refuse, for {rule}"), stream, || format!("{:?}", report.findings))
        }
        (_, theirs) => require(
            false,
            if theirs.is_some() { "the inflaters give other bytes" } else { "only miniz_oxide refuses" },
            stream,
            String::new,
        ),
    }
}

/// The usual fuzzer: bytes into the `png` crate, noticing only crashes.
pub fn png_bytes(file: &[u8]) -> Outcome {
    statistics::observe(file);
    if !known::panics_the_png_crate(file) {
        PngCrate.decode(file, &Request::default());
    }
    Ok(())
}
