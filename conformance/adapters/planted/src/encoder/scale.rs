//! Brings samples up to a depth that PNG has, and records the original one.

use super::{Fault, Liberty};
use crate::Result;
use crate::chunk::Chunk;
use crate::image::{Colour, Format, OPAQUE, Picture, widen};

pub struct Scale {
    maxval: u16,
    /// How many bits MAXVAL takes.
    bits: u8,
    pub depth: u8,
}

impl Scale {
    pub fn new(maxval: u16, colour: Colour) -> Result<Self> {
        let bits = maxval.ilog2() as u8 + 1;
        let short = (bits == 9 && Fault::NineBitsToEight.on()) || (bits == 3 && Fault::ThreeBitsToTwo.on());
        let depth = colour.depths().iter().copied().find(|&depth| depth >= bits - u8::from(short)).unwrap_or(16);
        let scale = Self { maxval, bits, depth };
        if scale.is_odd() && Liberty::RefuseOddRange.on() {
            return Err("MAXVAL + 1 is no power of two".into());
        }
        Ok(scale)
    }

    fn is_odd(&self) -> bool {
        !(u32::from(self.maxval) + 1).is_power_of_two()
    }

    /// Samples that were scaled must keep a depth that holds their original bits.
    pub fn least_depth(&self) -> u8 {
        if self.bits == self.depth && !self.is_odd() { 1 } else { self.bits.min(self.depth) }
    }

    pub fn picture(&self, picture: &Picture, colour: Colour) -> Picture {
        let pixels = picture.pixels.iter().enumerate().map(|(place, pixel)| {
            let alpha = if colour.has_alpha() { self.alpha(pixel[3]) } else { OPAQUE };
            if alpha == 0 && Liberty::FlattenHidden.on() {
                return [0; 4];
            }
            [self.colour(pixel[0], place), self.colour(pixel[1], place), self.colour(pixel[2], place), alpha]
        });
        Picture { pixels: pixels.collect(), ..*picture }
    }

    pub fn colour(&self, sample: u16, place: usize) -> u16 {
        let spare = self.depth.saturating_sub(self.bits);
        let scaled = if !self.is_odd() && Liberty::ZeroFillColour.on() {
            sample << spare
        } else if !self.is_odd() && Liberty::DitherLowBits.on() {
            (sample << spare) | ((place * 37) % (1 << spare)) as u16
        } else {
            self.up(sample)
        };
        widen(scaled, self.depth)
    }

    fn alpha(&self, sample: u16) -> u16 {
        let zero_fill = Fault::ZeroFillAlpha.on() && !self.is_odd();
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
            false if Fault::ReplicateOnce.on() => replicate(2),
            false if Liberty::ReplicateBits.on() => replicate(self.depth.div_ceil(self.bits)),
            true if Fault::ShiftOddRange.on() => replicate(self.depth.div_ceil(self.bits)),
            true if Fault::WholeFactor.on() => sample * (to / from),
            _ if Fault::ScaleOverflows.on() => u64::from((2 * sample * to + from) as u32) / (2 * from),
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
        let mut bits = if Fault::SbitOneShort.on() { (self.bits - 1).max(1) } else { self.bits };
        if Fault::SbitClampedToIndex.on() {
            bits = bits.min(format.depth);
        }
        let colour = if Fault::SbitOfInputType.on() { input } else { format.colour };
        Some(Chunk::new(b"sBIT", vec![bits; colour.channels().len()]))
    }
}
