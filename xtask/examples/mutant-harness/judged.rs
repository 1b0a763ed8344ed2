//! What the suite asks of any decoder or validator.

use super::record::Record;
use pngcert_codec::{Canvas, Decoded, Reader, Report, Rule, chunks::Chunk};
use std::{
    collections::BTreeSet,
    io::{self, Read},
};

/// A file, and the most bytes that one read gives.
pub struct Trickle<'a>(pub &'a [u8], pub usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(self.1);
        self.0.read(&mut buffer[..most])
    }
}

fn names_the_rules(record: &Record, report: &Report, twin: Option<&Report>) -> bool {
    let Some((&point, expected)) = record.rules.split_first() else { return true };
    let point = Rule::ALL[usize::from(point)];
    let counts = |rule: &Rule| *rule != Rule::ChunkUnknown || *rule == point;
    let found: BTreeSet<_> = report.findings.iter().map(|finding| finding.rule).filter(counts).collect();
    found == expected.iter().map(|&rule| Rule::ALL[usize::from(rule)]).collect()
        && report.limit.is_none()
        && twin.is_none_or(|twin| twin.findings.iter().all(|finding| finding.rule != point))
}

pub fn has_the_image(record: &Record, decoded: &Decoded) -> bool {
    let Some(image) = &decoded.image else { return !record.must_deliver };
    let pixel = usize::from(image.depth() / 2).max(4);
    let has_the_colours = || {
        let mut pairs = image.bytes().iter().zip(&record.pixels).enumerate();
        image.bytes().len() == record.pixels.len() && pairs.all(|(at, (a, b))| a == b || at % pixel >= pixel / 4 * 3)
    };
    let is_right = || {
        record.size == [image.width(), image.height(), image.depth().into()]
            && (image.bytes() == record.pixels || (record.ignores_alpha && has_the_colours()))
    };
    !record.must_refuse && (record.size.is_empty() || is_right())
}

fn has_the_frames(record: &Record, Decoded { image, frames, chunks, .. }: &Decoded) -> bool {
    let Some(image) = image.as_ref().filter(|_| !frames.is_empty()) else { return record.timing.is_empty() };
    if let [sound] = record.sound_frames[..] {
        return frames.len() <= sound as usize;
    }
    let plays = chunks.iter().find_map(|chunk| match chunk {
        Chunk::AnimationControl(control) => Some(control.plays),
        _ => None,
    });
    let (mut canvas, mut timing, mut samples) = (Canvas::new(image), Vec::from_iter(plays), Vec::new());
    for frame in frames {
        timing.extend(frame.control.delay.map(u32::from));
        samples.extend(canvas.draw(frame).into_iter().flat_map(|shown| shown.pixels().flatten()));
    }
    let mut pairs = samples.iter().zip(record.frames.chunks(2));
    record.timing.is_empty()
        || (timing == record.timing
            && samples.len() * 2 == record.frames.len()
            && pairs.all(|(sample, range)| (range[0]..=range[1]).contains(sample)))
}

fn has_the_values(record: &Record, decoded: &Decoded) -> bool {
    let content = |chunk: &Chunk| match chunk {
        Chunk::CompressedText(text) => Some(text.text.clone().into()),
        Chunk::InternationalText(text) => Some(text.text.clone().into()),
        Chunk::Profile(profile) => Some(profile.data.clone()),
        _ => chunk.to_bytes(),
    };
    record.chunks.iter().all(|expected| {
        let (kind, data) = expected.split_at(4);
        decoded.chunks.iter().any(|chunk| chunk.chunk_type().0 == kind && content(chunk).as_deref() == Some(data))
    })
}

/// Whether the verdict, pixels and values are right, and whether the rules named are.
pub fn answers(record: &Record, reader: &mut Reader) -> io::Result<(bool, bool)> {
    let report = reader.check(&record.bytes[..])?;
    let twin = (!record.twin.is_empty()).then(|| reader.check(&record.twin[..])).transpose()?;
    let mut is_right =
        report.valid() == Some(record.is_valid) && twin.as_ref().is_none_or(|twin| twin.valid() == Some(true));
    for most in [usize::MAX, record.feed.into()].into_iter().filter(|&most| most > 0) {
        let decoded = reader.read(Trickle(&record.bytes, most))?;
        is_right &=
            has_the_image(record, &decoded) && has_the_frames(record, &decoded) && has_the_values(record, &decoded);
    }
    // The other two ways in share the parser, so the small files are enough for them.
    if record.feed == 1 {
        is_right &= has_the_image(record, &reader.decode(&record.bytes[..])?)
            && reader.inspect(&record.bytes[..], |_| {})?.valid() == Some(record.is_valid);
    }
    Ok((is_right, names_the_rules(record, &report, twin.as_ref())))
}
