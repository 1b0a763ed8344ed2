//! The formats that store pixels, and the chunks that describe one: IHDR, PLTE and tRNS.

use crate::chunk::{Chunk, long, longs};
use crate::image::{OPAQUE, Picture, Pixel, narrow, rgba, widen};
use crate::{Bug, Liberty, Result, require};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Colour {
    Grey = 0,
    Rgb = 2,
    Indexed = 3,
    GreyAlpha = 4,
    Rgba = 6,
}

impl Colour {
    pub fn direct(grey: bool, alpha: bool) -> Self {
        match (grey, alpha) {
            (true, false) => Self::Grey,
            (true, true) => Self::GreyAlpha,
            (false, false) => Self::Rgb,
            (false, true) => Self::Rgba,
        }
    }

    pub fn is_grey(self) -> bool {
        matches!(self, Self::Grey | Self::GreyAlpha)
    }

    pub fn has_alpha(self) -> bool {
        matches!(self, Self::GreyAlpha | Self::Rgba)
    }

    /// The parts of a `Pixel` that it holds, which are also those that sBIT describes.
    pub fn channels(self) -> &'static [usize] {
        match self {
            Self::Grey => &[0],
            Self::GreyAlpha => &[0, 3],
            Self::Rgb | Self::Indexed => &[0, 1, 2],
            Self::Rgba => &[0, 1, 2, 3],
        }
    }

    pub fn samples(self) -> usize {
        if self == Self::Indexed { 1 } else { self.channels().len() }
    }

    pub fn depths(self) -> &'static [u8] {
        match self {
            Self::Grey => &[1, 2, 4, 8, 16],
            Self::Indexed => &[1, 2, 4, 8],
            _ => &[8, 16],
        }
    }
}

#[derive(Clone)]
pub struct Format {
    pub colour: Colour,
    pub depth: u8,
    pub interlaced: bool,
    pub palette: Vec<Pixel>,
    pub key: Option<Pixel>,
}

impl Format {
    pub fn new(colour: Colour, depth: u8) -> Self {
        Self { colour, depth, interlaced: false, palette: Vec::new(), key: None }
    }

    pub fn bits(&self) -> usize {
        self.colour.samples() * usize::from(self.depth)
    }

    pub fn sample_depth(&self) -> u8 {
        if self.colour == Colour::Indexed { 8 } else { self.depth }
    }

    /// The format and the size in the data of an IHDR.
    pub fn read(ihdr: &[u8]) -> Result<(Self, [usize; 2])> {
        let colours = [Colour::Grey, Colour::Rgb, Colour::Indexed, Colour::GreyAlpha, Colour::Rgba];
        let colour = colours.into_iter().find(|&colour| colour as u8 == ihdr[9]).ok_or("unknown colour type")?;
        require(colour.depths().contains(&ihdr[8]) && ihdr[10..12] == [0, 0], "illegal IHDR")?;
        require(ihdr[12] < 2 || Bug::AcceptsAnyInterlaceMethod.on(), "unknown interlacing")?;
        let size = [width(long(ihdr, 0)), long(ihdr, 4)];
        require(size.iter().all(|side| (1..1 << 31).contains(side)), "illegal size")?;
        Ok((Self { interlaced: ihdr[12] == 1, ..Self::new(colour, ihdr[8]) }, size.map(|side| side as usize)))
    }

    pub fn ihdr(&self, picture: &Picture) -> Chunk {
        let mut data = longs(&[width(picture.width as u32), picture.height as u32]);
        data.extend([self.depth, self.colour as u8, 0, 0, self.interlaced.into()]);
        Chunk::new(b"IHDR", data)
    }

    pub fn read_plte(&mut self, plte: &Chunk) -> Result<()> {
        let most = if Bug::RefusesFullPalette.on() { 255 } else { 256 };
        require(plte.data.len() % 3 == 0 && plte.data.len() / 3 <= most, "PLTE has the wrong size")?;
        self.palette = plte.data.chunks(3).map(|rgb| rgba(rgb, 255).map(|v| widen(v.into(), 8))).collect();
        Ok(())
    }

    pub fn plte(&self) -> Option<Chunk> {
        let data: Vec<u8> = self.palette.iter().flat_map(|entry| &entry[..3]).map(|&v| narrow(v, 8) as u8).collect();
        (!data.is_empty()).then(|| Chunk::new(b"PLTE", data))
    }

    pub fn read_trns(&mut self, trns: &Chunk) -> Result<()> {
        require(!self.colour.has_alpha(), "tRNS does not suit the format")?;
        if self.colour != Colour::Indexed {
            let beyond = trns.shorts().iter().any(|&v| u32::from(v) >> self.depth != 0);
            self.key = Some(self.read_colour(trns, self.depth)?).filter(|_| !(beyond && Bug::KeyUnmasked.on()));
            return Ok(());
        }
        let rest = match trns.data.last() {
            Some(&last) if Bug::ShortTrnsRepeats.on() => last,
            Some(_) if Bug::MissingAlphasAreClear.on() => 0,
            _ => 255,
        };
        for (index, entry) in self.palette.iter_mut().enumerate() {
            entry[3] = widen((*trns.data.get(index).unwrap_or(&rest)).into(), 8);
        }
        require(trns.data.len() <= self.palette.len(), "tRNS is longer than the palette")
    }

    pub fn trns(&self) -> Option<Chunk> {
        if self.colour != Colour::Indexed {
            let key = self.key.filter(|_| self.depth >= 8 || !Bug::KeyLostBelow8Bits.on())?;
            let mut samples = self.colour_samples(&key);
            if Bug::KeyBlueFirst.on() {
                samples.reverse();
            }
            return Some(Chunk::of_shorts(b"tRNS", samples));
        }
        let mut alphas: Vec<u8> = self.palette.iter().map(|entry| narrow(entry[3], 8) as u8).collect();
        let opaque = if Bug::TrnsTrims254.on() { 254 } else { 255 };
        if !Liberty::FullTrns.on() {
            alphas.truncate(alphas.iter().rposition(|&alpha| alpha < opaque)? + usize::from(!Bug::TrnsOneShort.on()));
        }
        if Bug::TrnsLength8Bits.on() {
            alphas.truncate(alphas.len() % 256);
        }
        (!alphas.is_empty()).then(|| Chunk::new(b"tRNS", alphas))
    }

    /// The colour in a tRNS or bKGD of a format without indices.
    pub fn read_colour(&self, chunk: &Chunk, depth: u8) -> Result<Pixel> {
        require(chunk.data.len() == if self.colour.is_grey() { 2 } else { 6 }, "a colour does not suit the format")?;
        Ok(rgba(&chunk.shorts(), OPAQUE).map(|sample| widen(sample & narrow(OPAQUE, depth), depth)))
    }

    /// A colour as tRNS and bKGD hold it where there is no index.
    pub fn colour_samples(&self, pixel: &Pixel) -> Vec<u16> {
        pixel[..if self.colour.is_grey() { 1 } else { 3 }].iter().map(|&v| narrow(v, self.depth)).collect()
    }

    pub fn bkgd(&self, colour: &Pixel) -> Chunk {
        match self.colour {
            Colour::Indexed => Chunk::new(b"bKGD", [self.nearest(colour) as u8]),
            _ => Chunk::of_shorts(b"bKGD", self.colour_samples(colour)),
        }
    }

    /// The entry nearest in colour. A sound program always finds an exact one.
    fn nearest(&self, pixel: &Pixel) -> u16 {
        let distance = |entry: &Pixel| (0..3).map(|c| u32::from(entry[c].abs_diff(pixel[c]))).sum::<u32>();
        (0..self.palette.len()).min_by_key(|&index| distance(&self.palette[index])).unwrap_or(0) as u16
    }

    pub fn samples(&self, picture: &Picture) -> Vec<u16> {
        let pixels = picture.pixels.iter();
        if self.colour != Colour::Indexed {
            return pixels.flat_map(|p| self.colour.channels().iter().map(|&c| narrow(p[c], self.depth))).collect();
        }
        let mut indices: HashMap<Pixel, u16> =
            self.palette.iter().enumerate().rev().map(|(index, entry)| (*entry, index as u16)).collect();
        pixels.map(|pixel| *indices.entry(*pixel).or_insert_with(|| self.nearest(pixel))).collect()
    }

    /// The pixel that these samples stand for.
    pub fn pixel(&self, samples: &[u16]) -> Result<Pixel> {
        if self.colour == Colour::Indexed {
            let entry = self.palette.get(usize::from(samples[0]));
            assert!(entry.is_some() || !Bug::PanicsPastPalette.on(), "index out of range");
            return Ok(*entry.ok_or("an index is past the palette")?);
        }
        let mut pixel = rgba(samples, narrow(OPAQUE, self.depth)).map(|sample| widen(sample, self.depth));
        if self.key.is_some_and(|key| self.matches_key(&pixel, &key)) {
            pixel[3] = 0;
        }
        match (self.colour, self.depth) {
            (Colour::Grey, 2) if Bug::TwoBitGreyUnscaled.on() => pixel[..3].fill(widen(samples[0], 8)),
            (Colour::GreyAlpha, _) if Bug::GreyAlphaSwapped.on() => pixel = rgba(&[pixel[3], pixel[0]], OPAQUE),
            (_, 16) if Bug::SixteenBitAlphaCut.on() => pixel[3] = widen(narrow(pixel[3], 8), 8),
            _ => {}
        }
        Ok(pixel)
    }

    fn matches_key(&self, pixel: &Pixel, key: &Pixel) -> bool {
        if Bug::KeyComparedAfterScaling.on() && self.depth < 8 {
            return narrow(pixel[0], 8) == narrow(key[0], self.depth);
        }
        let shift = if Bug::KeyByHighByte.on() { 8 } else { 0 };
        let channels = if Bug::KeyIgnoresBlue.on() { 2 } else { 3 };
        (0..channels).all(|c| key[c] >> shift == pixel[c] >> shift)
    }
}

fn width(width: u32) -> u32 {
    if Bug::WidthIn16Bits.on() { width % 65536 } else { width }
}
