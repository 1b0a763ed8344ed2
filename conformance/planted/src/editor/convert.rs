//! Rewrites the chunks whose form depends on the format.

use super::document::Document;
use crate::animation::{self, CLEAR, Control, Frame, KEEP, RESTORE};
use crate::chunk::Chunk;
use crate::format::{Colour, Format};
use crate::image::Pixel;
use crate::{Bug, Liberty, scanlines, zlib};

/// The image data, with acTL and the frames if there are any.
pub fn frames(document: &Document, format: &Format) -> Vec<Chunk> {
    let copy =
        |frame: &Frame| Frame { control: frame.control.map(|old| control(old, format)), image: frame.image.clone() };
    let mut frames: Vec<Frame> = document.frames.iter().map(copy).collect();
    if Bug::RepeatedFrameDropped.on() {
        frames.dedup_by(|later, earlier| earlier.control.is_some() && later.image == earlier.image);
    }
    let count = frames.iter().filter(|frame| frame.control.is_some() || Bug::HiddenImageCounted.on()).count();
    let data = animation::write(&frames, |index, picture| {
        let format = match index {
            1.. if Bug::CopiesFrameData.on() => &document.format,
            1.. if Bug::FramesStayInterlaced.on() => {
                &Format { interlaced: document.format.interlaced, ..format.clone() }
            }
            _ => format,
        };
        let stream = zlib::compress(&scanlines::write(picture, format));
        stream.chunks(if Liberty::TinyChunks.on() { 7 } else { 1 << 30 }).map(<[u8]>::to_vec).collect()
    });
    document.plays.map(|plays| animation::actl(count, plays)).into_iter().chain(data).collect()
}

fn control(mut control: Control, format: &Format) -> Control {
    match control.delay[1] {
        0 if Bug::ZeroDenominatorToOne.on() => control.delay[1] = 1,
        0 if Liberty::SpellsOutDelays.on() => control.delay[1] = 100,
        _ => {}
    }
    let normalise = control.sequence == 0 && Liberty::NormalFirstFrame.on();
    match control.dispose {
        RESTORE if normalise || Bug::DisposePreviousToBackground.on() => control.dispose = CLEAR,
        RESTORE if Bug::NeverRestores.on() => control.dispose = KEEP,
        _ => {}
    }
    let has_key = matches!(format.colour, Colour::Grey | Colour::Rgb);
    control.is_over &= !(normalise || Bug::NeverBlends.on() || (Bug::BlendLostWithKey.on() && has_key));
    control
}

pub fn bkgd(document: &Document, format: &Format) -> Option<Chunk> {
    let stale = match (document.format.colour, format.colour) {
        (Colour::Indexed, Colour::Indexed) => Bug::BkgdIndexStale.on(),
        (Colour::Rgb | Colour::Rgba, Colour::Grey | Colour::GreyAlpha) => Bug::BkgdStaleForGrey.on(),
        _ => false,
    };
    if stale { document.chunk(b"bKGD").cloned() } else { Some(format.bkgd(&document.background?)) }
}

pub fn hist(document: &Document, format: &Format) -> Option<Chunk> {
    let hist = document.chunk(b"hIST")?;
    let old = hist.shorts();
    let count = |entry: &Pixel| -> usize {
        // The old counts say nothing of pixels that were changed.
        if document.recoloured {
            return document.frames.iter().flat_map(|frame| &frame.image.pixels).filter(|p| *p == entry).count();
        }
        let most = if Bug::HistKeepsOneOfMerged.on() { 1 } else { usize::MAX };
        let merged = document.format.palette.iter().zip(&old).filter(|(e, _)| *e == entry).take(most);
        let sum: usize = merged.map(|(_, &count)| usize::from(count)).sum();
        if Bug::HistSumWraps.on() { sum % 65536 } else { sum }
    };
    let kept = format.colour != Colour::Indexed || (format.palette == document.format.palette && !document.recoloured);
    let mut counts =
        if kept { old.clone() } else { into_16_bits(&format.palette.iter().map(count).collect::<Vec<_>>()) };
    if Bug::HistUnsorted.on() {
        counts = old.iter().copied().take(counts.len()).collect();
    }
    if Bug::HistUnpruned.on() {
        counts.resize(old.len(), 0);
    }
    // Rounding up keeps a used entry above zero.
    Some(Chunk::of_shorts(b"hIST", counts.into_iter().map(|v| if Liberty::HalveHist.on() { v.div_ceil(2) } else { v })))
}

fn into_16_bits(counts: &[usize]) -> Vec<u16> {
    let divisor = counts.iter().max().map_or(1, |most| most.div_ceil(65535).max(1));
    counts.iter().map(|count| count.div_ceil(divisor) as u16).collect()
}

pub fn sbit(document: &Document, format: &Format) -> Option<Chunk> {
    let (old, new) = (document.format.colour, format.colour);
    let mut bits = match document.significant {
        Some(bits) => bits,
        // A deeper format has to record the depth of the reference image.
        None if format.sample_depth() > document.format.sample_depth() => [document.format.sample_depth(); 4],
        None => return None,
    };
    if Bug::SbitLostWithPalette.on() && new == Colour::Indexed && old != new {
        return None;
    }
    if Bug::SbitAlphaFromGreen.on() && (old, new) == (Colour::Rgba, Colour::GreyAlpha) {
        bits[3] = bits[1];
    }
    let mut data: Vec<u8> = new.channels().iter().map(|&c| bits[c]).collect();
    if Bug::SbitKeepsAlpha.on() && old.has_alpha() && !new.has_alpha() {
        data.push(bits[3]);
    }
    if Bug::SbitReversed.on() {
        data.reverse();
    }
    Some(Chunk::new(b"sBIT", data))
}
