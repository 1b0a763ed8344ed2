//! Brings samples up to a depth that PNG has, and records the original one.

use crate::chunk::Chunk;
use crate::format::{Colour, Format};
use crate::image::{OPAQUE, Picture, rgba, widen};
use crate::{Bug, Liberty, Result, require};
use pngcert::Source;

pub struct Scale {
    maxval: u16,
    /// How many bits MAXVAL takes.
    bits: u8,
    pub depth: u8,
}

impl Scale {
    pub fn new(maxval: u16, colour: Colour) -> Result<Self> {
        let bits = maxval.ilog2() as u8 + 1;
        let short = (bits == 9 && Bug::NineBitsToEight.on()) || (bits == 3 && Bug::ThreeBitsToTwo.on());
        let depth = colour.depths().iter().copied().find(|&depth| depth >= bits - u8::from(short)).unwrap_or(16);
        let depth = if Bug::CutsTo8Bits.on() { depth.min(8) } else { depth };
        let scale = Self { maxval, bits, depth: if Liberty::AlwaysRgba16.on() { 16 } else { depth } };
        require(!(scale.is_odd() && Liberty::RefuseOddRange.on()), "MAXVAL + 1 is no power of two")?;
        Ok(scale)
    }

    fn is_odd(&self) -> bool {
        !(u32::from(self.maxval) + 1).is_power_of_two()
    }

    /// Samples that were scaled must keep a depth that holds their original bits.
    pub fn least_depth(&self) -> u8 {
        if self.bits == self.depth && !self.is_odd() { 1 } else { self.bits.min(self.depth) }
    }

    pub fn picture(&self, source: &Source, index: usize) -> Picture {
        let (width, height) = (source.width as usize, source.height as usize);
        let as_bytes = Bug::Maxval256OneByte.on() && source.max == 256;
        let misread = as_bytes.then(|| source.bytes(index).into_iter().map(u16::from).collect());
        let tuples = misread.as_ref().unwrap_or(&source.images[index]).chunks(source.channels).take(width * height);
        let pixels = tuples.enumerate().map(|(place, tuple)| {
            let [red, green, blue, alpha] = rgba(tuple, self.maxval);
            let alpha = if source.channels % 2 == 0 { self.alpha(alpha) } else { OPAQUE };
            let mut colour = [red, green, blue].map(|sample| self.colour(sample, place));
            match alpha {
                0 if Liberty::FlattenHidden.on() => colour.fill(0),
                0 if Liberty::ScramblesHidden.on() => colour.fill(widen(place as u16 % 2, self.depth)),
                _ if Bug::Premultiplies.on() => {
                    colour = colour.map(|v| (u32::from(v) * u32::from(alpha) / 65535) as u16)
                }
                _ => {}
            }
            [colour[0], colour[1], colour[2], alpha]
        });
        Picture { width, height, pixels: pixels.collect() }
    }

    pub fn colour(&self, sample: u16, place: usize) -> u16 {
        let spare = self.depth.saturating_sub(self.bits);
        let scaled = if Bug::NoScaling.on() {
            sample
        } else if !self.is_odd() && Liberty::ZeroFillColour.on() {
            sample << spare
        } else if !self.is_odd() && Liberty::DitherLowBits.on() {
            (sample << spare) | ((place * 37) % (1 << spare)) as u16
        } else {
            self.up(sample)
        };
        widen(scaled, self.depth)
    }

    fn alpha(&self, sample: u16) -> u16 {
        let zero_fill = Bug::ZeroFillAlpha.on() && !self.is_odd();
        widen(if zero_fill { sample << self.depth.saturating_sub(self.bits) } else { self.up(sample) }, self.depth)
    }

    fn up(&self, sample: u16) -> u16 {
        let (from, to) = (u64::from(self.maxval), (1 << self.depth) - 1);
        let sample = u64::from(sample).min(from);
        let replicate = |copies: u8| {
            let top = sample << self.depth.saturating_sub(self.bits);
            (0..copies).fold(0, |value, copy| value | top.checked_shr(u32::from(copy * self.bits)).unwrap_or(0))
        };
        let scaled = match self.is_odd() {
            _ if from == to => sample,
            false if Bug::ReplicateOnce.on() => replicate(2),
            false if Liberty::ReplicateBits.on() => replicate(self.depth.div_ceil(self.bits)),
            true if Bug::ShiftOddRange.on() => replicate(self.depth.div_ceil(self.bits)),
            true if Bug::WholeFactor.on() => sample * (to / from),
            true if Liberty::TruncatesOddRange.on() => sample * to / from,
            _ if Bug::DividesByLevels.on() => sample * to / (from + 1),
            _ if Bug::ScaleOverflows.on() => u64::from((2 * sample * to + from) as u32) / (2 * from),
            _ => (2 * sample * to + from) / (2 * from),
        };
        scaled as u16
    }

    pub fn sbit(&self, format: &Format, input: Colour) -> Option<Chunk> {
        let depth = format.sample_depth();
        let wanted = self.bits < depth || (self.bits == depth && Liberty::FullSbit.on());
        if !wanted || Liberty::NoSbit.on() || (self.is_odd() && !Liberty::SbitForOddRange.on()) {
            return None;
        }
        let mut bits = if Bug::SbitOneShort.on() { (self.bits - 1).max(1) } else { self.bits };
        bits += u8::from(Bug::SbitOneLong.on());
        if Liberty::SbitOfStoredDepth.on() {
            bits = depth;
        }
        if Bug::SbitClampedToIndex.on() {
            bits = bits.min(format.depth);
        }
        let colour = if Bug::SbitOfInputType.on() { input } else { format.colour };
        Some(Chunk::new(b"sBIT", vec![bits; colour.channels().len()]))
    }
}
