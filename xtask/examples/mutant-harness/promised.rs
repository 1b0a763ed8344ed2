//! What the reference codec promises where the specification leaves a decoder free.

use super::{
    judged::{Trickle, has_the_image},
    record::{Bound, Ending, Record, Way},
    rewritten::reads_the_same,
};
use pngcert_codec::{Canvas, Decoded, Edition, Limit, Limits, Reader};
use std::io::{self, ErrorKind, Read};

/// A file whose first read fails in this way.
struct Stumbling<'a>(&'a [u8], Option<ErrorKind>);

impl Read for Stumbling<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.take().map_or_else(|| self.0.read(buffer), |kind| Err(kind.into()))
    }
}

fn keeps_to(bound: &Bound, record: &Record) -> io::Result<bool> {
    let mut limits = Limits::default();
    *match bound.limit {
        Limit::Pixels => &mut limits.pixels,
        Limit::Inflated => &mut limits.inflated,
        Limit::Buffer => &mut limits.buffer,
        Limit::Decoded => &mut limits.decoded,
        _ => &mut limits.reread,
    } = bound.amount;
    let mut reader = Reader::with_limits(Edition::ALL[usize::from(record.edition)], limits);
    // In pieces, so that a stream that is read again has delivered some of its bytes already.
    let file = Trickle(&record.bytes, 61);
    let (report, has_image) = match bound.way {
        Way::Check => (reader.check(file)?, None),
        Way::Decode => reader.decode(file).map(|decoded| (decoded.report, Some(decoded.image.is_some())))?,
        Way::Read => reader.read(file).map(|decoded| (decoded.report, Some(decoded.image.is_some())))?,
    };
    Ok(match bound.ending {
        Ending::Valid => report.valid() == Some(true) && has_image != Some(false),
        Ending::Invalid => report.valid() == Some(false),
        Ending::Reached => report.valid().is_none() && report.limit == Some(bound.limit) && has_image != Some(true),
    })
}

fn rounds_to_nearest(record: &Record, Decoded { image, frames, .. }: &Decoded) -> bool {
    let Some(image) = image.as_ref().filter(|_| !record.nearest.is_empty()) else { return true };
    let (mut canvas, mut samples) = (Canvas::new(image), Vec::new());
    for frame in frames {
        samples.extend(canvas.draw(frame).into_iter().flat_map(|shown| shown.pixels().flatten()));
    }
    record.nearest.chunks(2).all(|pair| samples.get(pair[0] as usize) == Some(&(pair[1] as u16)))
}

fn has_its_pam_header(record: &Record, decoded: &Decoded) -> bool {
    let (Some(image), &[width, height, depth]) = (&decoded.image, &record.size[..]) else { return true };
    image.pam_header().contains(&format!("WIDTH {width}\nHEIGHT {height}\nDEPTH 4\nMAXVAL {}\n", (1 << depth) - 1))
}

/// The first promise that the codec breaks on this file.
pub fn broken(record: &Record, reader: &mut Reader) -> io::Result<Option<String>> {
    if record.feed != 1 {
        return Ok(None);
    }
    let decoded = reader.read(Stumbling(&record.bytes, Some(ErrorKind::Interrupted)))?;
    let is_all = |count: usize, expected: &[u32]| expected.iter().all(|&expected| expected as usize == count);
    let promises = [
        ("the image", has_the_image(record, &decoded) && (decoded.image.is_some() || !record.recovers)),
        ("a reason for a refusal", decoded.image.is_some() == decoded.report.refusal.is_none()),
        ("a failed read", reader.check(Stumbling(&record.bytes, Some(ErrorKind::Other))).is_err()),
        ("the frames before the fault", is_all(decoded.frames.len(), &record.delivered_frames)),
        ("the draft's chunks", is_all(decoded.draft_chunks.len(), &record.draft_chunks)),
        ("rounding", rounds_to_nearest(record, &decoded)),
        ("the PAM header", has_its_pam_header(record, &decoded)),
        ("writing it again", !record.rewrites || reads_the_same(&decoded, record.bytes.len(), reader)),
    ];
    if let Some((promise, _)) = promises.iter().find(|(_, is_kept)| !is_kept) {
        return Ok(Some(promise.to_string()));
    }
    for bound in &record.bounds {
        if !keeps_to(bound, record)? {
            return Ok(Some(format!("{bound:?}")));
        }
    }
    Ok(None)
}
