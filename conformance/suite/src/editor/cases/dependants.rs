//! Chunks whose bytes depend on the image's format, made to suit a picture.

use pngcert_forge::{Chunk, Picture, chunks, icc};
use std::collections::BTreeSet;

/// A colour of the picture's own, so it allows whatever the pixels allow.
pub fn background_within(picture: &Picture) -> Chunk {
    let format = picture.format;
    let colours = format.channels() - usize::from(format.has_alpha());
    let used: BTreeSet<_> = picture.samples.chunks(format.channels()).map(|pixel| &pixel[..colours]).collect();
    chunks::bkgd(format, used.iter().nth(used.len() / 2).expect("a picture has pixels"))
}

/// A colour that is no grey, has unequal bytes and fits no lower depth; or the last palette entry that no pixel uses.
pub fn background_apart(picture: &Picture) -> Chunk {
    let format = picture.format;
    if format.is_indexed() {
        let last = picture.palette.len() as u16 - 1;
        let used: BTreeSet<_> = picture.samples.iter().collect();
        return chunks::bkgd(format, &[(0..=last).rfind(|index| !used.contains(index)).unwrap_or(last)]);
    }
    let colour = [0x3412, 0x7c9a, 0xe057].map(|sample| sample & format.max());
    chunks::bkgd(format, if format.is_grey() { &colour[..1] } else { &colour })
}

fn significant_bits(picture: &Picture, bits: [u8; 4]) -> Chunk {
    let format = picture.format;

    let bits = bits[..format.sbit_length()].iter().map(|&bits| bits.clamp(1, format.sample_depth()).into());
    chunks::sbit(&bits.collect::<Vec<_>>())
}

/// Few bits, and another number in each channel.
pub fn few_bits(picture: &Picture) -> Chunk {
    significant_bits(picture, [3, 6, 5, 4])
}

/// All bits but one, which is more than a lower depth has.
pub fn most_bits(picture: &Picture) -> Chunk {
    significant_bits(picture, [picture.format.sample_depth() - 1; 4])
}

/// Colour and alpha differ, while the colours agree, as they would have to in grey.
pub fn bits_by_kind(picture: &Picture, colour: u8, alpha: u8) -> Vec<Chunk> {
    let bits = if picture.format.is_grey() { [colour, alpha, 0, 0] } else { [colour, colour, colour, alpha] };
    picture.format.has_alpha().then(|| significant_bits(picture, bits)).into_iter().collect()
}

/// The counts of an indexed picture, scaled so that the largest is 65535 and any sum with it overflows.
pub fn full_histogram(picture: &Picture) -> Vec<Chunk> {
    if !picture.format.is_indexed() {
        return Vec::new();
    }
    let counts = counts(picture);
    let most = counts.iter().copied().max().unwrap_or(1);
    vec![chunks::hist(&counts.iter().map(|count| count * 65535 / most).collect::<Vec<_>>())]
}

fn counts(picture: &Picture) -> Vec<i64> {
    let mut counts = vec![0; picture.palette.len()];
    picture.samples.iter().for_each(|&index| counts[usize::from(index)] += 1);
    counts
}

/// The true counts of an indexed picture, or a suggested palette with its frequencies. Grey can have neither.
pub fn histogram(picture: &Picture) -> Vec<Chunk> {
    if picture.format.is_indexed() {
        vec![chunks::hist(&counts(picture))]
    } else if picture.format.is_grey() {
        Vec::new()
    } else {
        vec![chunks::plte(4), chunks::hist(&[900, 20, 300, 1])]
    }
}

/// It suits grey or colour, and not both.
pub fn profile(picture: &Picture) -> Chunk {
    chunks::iccp(b"Studio", &icc::profile(picture.format.is_grey(), b"CC0"))
}
