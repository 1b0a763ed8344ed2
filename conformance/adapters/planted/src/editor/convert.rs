//! Rewrites the chunks whose form depends on the format.

use super::document::Document;
use super::{Fault, Liberty};
use crate::chunk::Chunk;
use crate::image::{Colour, Format, Pixel, narrow};

pub fn trns(format: &Format) -> Option<Chunk> {
    if format.colour != Colour::Indexed {
        let key = format.key.filter(|_| format.depth >= 8 || !Fault::KeyLostBelow8Bits.on())?;
        return Some(Chunk::of_shorts(b"tRNS", format.colour_samples(&key)));
    }
    let mut alphas: Vec<u8> = format.palette.iter().map(|entry| narrow(entry[3], 8) as u8).collect();
    let opaque = if Fault::TrnsTrims254.on() { 254 } else { 255 };
    if !Liberty::FullTrns.on() {
        alphas.truncate(alphas.iter().rposition(|&alpha| alpha < opaque)? + 1);
    }
    if Fault::TrnsLength8Bits.on() {
        alphas.truncate(alphas.len() % 256);
    }
    (!alphas.is_empty()).then(|| Chunk::new(b"tRNS", alphas))
}

pub fn bkgd(document: &Document, format: &Format) -> Option<Chunk> {
    let stale = match (document.format.colour, format.colour) {
        (Colour::Indexed, Colour::Indexed) => Fault::BkgdIndexStale.on(),
        (Colour::Rgb | Colour::Rgba, Colour::Grey | Colour::GreyAlpha) => Fault::BkgdStaleForGrey.on(),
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
            return document.frames.iter().flat_map(|frame| &frame.picture.pixels).filter(|p| *p == entry).count();
        }
        let most = if Fault::HistKeepsOneOfMerged.on() { 1 } else { usize::MAX };
        let merged = document.format.palette.iter().zip(&old).filter(|(e, _)| *e == entry).take(most);
        let sum: usize = merged.map(|(_, &count)| usize::from(count)).sum();
        if Fault::HistSumWraps.on() { sum % 65536 } else { sum }
    };
    let kept = format.colour != Colour::Indexed || (format.palette == document.format.palette && !document.recoloured);
    let mut counts =
        if kept { old.clone() } else { into_16_bits(&format.palette.iter().map(count).collect::<Vec<_>>()) };
    if Fault::HistUnsorted.on() {
        counts = old.iter().copied().take(counts.len()).collect();
    }
    if Fault::HistUnpruned.on() {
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
    if Fault::SbitLostWithPalette.on() && new == Colour::Indexed && old != new {
        return None;
    }
    if Fault::SbitAlphaFromGreen.on() && (old, new) == (Colour::Rgba, Colour::GreyAlpha) {
        bits[3] = bits[1];
    }
    let mut data: Vec<u8> = new.channels().iter().map(|&c| bits[c]).collect();
    if Fault::SbitKeepsAlpha.on() && old.has_alpha() && !new.has_alpha() {
        data.push(bits[3]);
    }
    Some(Chunk::new(b"sBIT", data))
}
