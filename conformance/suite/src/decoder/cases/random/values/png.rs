//! A legal value for each ancillary chunk of the published editions.

use super::words;
use crate::decoder::cases::{
    MAX,
    random::{Recipe, Texture},
};
use pngcert_codec::Edition;
use pngcert_forge::{Chunk, Picture, Rng, chunks::*, icc};

/// Display P3, in the order and the units of cHRM and of mDCV.
const P3_CHRM: [i64; 8] = [31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000];
const P3_MDCV: [i64; 8] = [34000, 16000, 13250, 34500, 7500, 3000, 15635, 16450];

pub struct Values<'a> {
    pub recipe: &'a Recipe,
    pub picture: &'a Picture,
    pub edition: Edition,
    pub rng: &'a Rng,
    /// How many chunks of the type the file has already.
    pub earlier: usize,
}

impl Values<'_> {
    /// `None` if no chunk of the type can go into this file.
    pub fn sensible(&self, kind: &[u8; 4]) -> Option<Chunk> {
        let rng = self.rng;
        // sRGB leaves gAMA and cHRM no choice, and iCCP no room.
        let is_srgb = self.recipe.has_extra(b"sRGB");
        Some(match kind {
            b"gAMA" if is_srgb => gama(45455),
            b"gAMA" => gama(rng.pick(&[45455, 100_000, rng.within(20_000..=220_000)])),
            b"cHRM" if is_srgb => chrm(SRGB_POINTS),
            b"cHRM" => chrm(rng.pick(&[SRGB_POINTS, P3_CHRM])),
            b"sRGB" => srgb(rng.within(0..=3)),
            b"iCCP" if is_srgb => return None,
            b"iCCP" => {
                let notice = vec![b'.'; words::length(rng)];
                iccp(words::keyword(rng), &icc::profile(self.picture.format.is_grey(), &notice))
            }
            b"sBIT" => self.significant_bits(),
            b"cICP" => {
                let [primaries, transfer] = rng.pick(&[[1, 13], [1, 1], [12, 13], [9, 16], [9, 18]]);
                cicp([primaries, transfer, 0, rng.within(0..=1)])
            }
            b"mDCV" => {
                mdcv(rng.pick(&[WIDE_POINTS, P3_MDCV]), rng.within(1_000_000..=100_000_000), rng.within(1..=500))
            }
            b"cLLI" => clli(rng.within(4_000_000..=100_000_000), rng.within(0..=4_000_000)),
            b"tEXt" if rng.one_in(3) => text(b"Creation Time", words::date(rng).as_bytes()),
            b"tEXt" => text(words::keyword(rng), &words::latin1(rng)),
            b"zTXt" => ztxt(words::keyword(rng), &words::latin1(rng)),
            b"iTXt" => {
                let language = words::language(rng, self.edition);
                let translated = rng.pick(&["", "Titel", "Σχόλιο"]).as_bytes();
                itxt(words::keyword(rng), rng.pick(&[0, 1]), language, translated, &words::utf8(rng))
            }
            b"bKGD" => bkgd(self.picture.format, &colour(self.picture, rng)),
            b"hIST" => self.histogram()?,
            b"pHYs" => phys(rng.within(1..=70_000), rng.within(1..=70_000), rng.within(0..=1)),
            b"sPLT" => self.suggested_palette(),
            b"eXIf" => exif(rng.one_in(2)),
            b"tIME" => self.time(),
            b"oFFs" => offs(rng.within(-MAX..=MAX), rng.within(-100..=100), rng.within(0..=1)),
            b"sCAL" => scal(rng.pick(&[1, 2]), &words::positive_number(rng), &words::positive_number(rng)),
            b"pCAL" => self.calibration(),
            // #C.sTER: the width has to leave at most seven columns between the halves.
            b"sTER" if (self.picture.width - 1) % 16 >= 8 => ster(rng.within(0..=1)),
            b"gIFg" => gifg(),
            b"gIFx" => gifx(rng.pick(&[b"PNGCERT1", b" PNGCER~"]), &rng.bytes(rng.below(5))),
            b"ruLe" | b"ruLE" => Chunk::new(kind, rng.bytes(words::length(rng))),
            _ => return None,
        })
    }

    /// A value that is legal and makes no physical sense, if the type has one.
    pub fn absurd(&self, kind: &[u8; 4]) -> Option<Chunk> {
        let rng = self.rng;
        let is_srgb = self.recipe.has_extra(b"sRGB");
        let extreme = || rng.pick(&[0, MAX]);
        Some(match kind {
            b"gAMA" if !is_srgb => gama(rng.pick(&[1, MAX])),
            b"cHRM" if !is_srgb => {
                let mut points = SRGB_POINTS;
                points[rng.below(8)] = MAX;
                chrm(points)
            }
            b"mDCV" => mdcv(WIDE_POINTS, extreme(), extreme()),
            b"cLLI" => clli(extreme(), extreme()),
            b"pHYs" => phys(extreme(), extreme(), rng.within(0..=1)),
            _ => return None,
        })
    }

    fn significant_bits(&self) -> Chunk {
        let format = self.picture.format;
        let depth = i64::from(format.sample_depth());
        // A decoder may go by sBIT, so it has to be true of the samples.
        let least = if self.recipe.texture == Texture::TwoLevels && !format.is_indexed() { 1 } else { depth };

        sbit(&(0..format.sbit_length()).map(|_| self.rng.within(least..=depth)).collect::<Vec<_>>())
    }

    fn histogram(&self) -> Option<Chunk> {
        let Picture { format, palette, samples, .. } = self.picture;
        if palette.is_empty() {
            return None;
        }
        let may_be_zero = |index: usize| {
            format.is_indexed()
                && self.recipe.frames.is_empty()
                && self.recipe.flaw.is_none()
                && !samples.contains(&(index as u16))
        };
        let frequency = |index: usize| self.rng.within(i64::from(!may_be_zero(index))..=65535);
        Some(hist(&(0..palette.len()).map(frequency).collect::<Vec<_>>()))
    }

    fn suggested_palette(&self) -> Chunk {
        let rng = self.rng;
        // Each palette of a file has a name of its own.
        let name =
            if self.earlier == 0 { words::keyword(rng).to_vec() } else { format!("Other {}", self.earlier).into() };
        let entries = rng.pick(&[0, 1, 2, 3, 5, 10, 300]);
        let mut frequencies: Vec<u16> = (0..entries).map(|_| rng.within(0..=65535) as u16).collect();
        frequencies.sort_unstable_by(|one, other| other.cmp(one));
        splt(&name, rng.pick(&[8, 16]), &frequencies)
    }

    fn time(&self) -> Chunk {
        let rng = self.rng;
        let (year, february) = rng.pick(&[(2023, 28), (2024, 29), (2000, 29), (2100, 28), (100, 28), (65535, 28)]);
        let month = rng.pick(&[2, rng.within(1..=12)]);
        let days = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month as usize - 1];
        time([year, month, rng.within(1..=days), rng.within(0..=23), rng.within(0..=59), rng.within(0..=60)])
    }

    fn calibration(&self) -> Chunk {
        let rng = self.rng;
        let (equation, count) = rng.pick(&[(0, 2), (1, 3), (2, 3), (3, 4)]);
        // The third parameter may be a base, which is positive.
        let parameter = |index: usize| if index == 2 { words::positive_number(rng) } else { words::number(rng) };
        let parameters: Vec<String> = (0..count).map(parameter).collect();
        let ends = rng.pick(&[[0, 255], [8, 7], [i32::MAX, 0], [0, -i32::MAX], [-i32::MAX, i32::MAX]]);
        let unit = rng.pick(&[&b"K"[..], b"", b" \xb5m  ~ "]);
        pcal(words::keyword(rng), ends, equation, unit, &parameters.iter().map(String::as_str).collect::<Vec<_>>())
    }
}

/// An index into the picture's palette, or a colour without alpha at its depth.
pub fn colour(picture: &Picture, rng: &Rng) -> Vec<u16> {
    let format = picture.format;
    let most = if format.is_indexed() { picture.palette.len() as i64 - 1 } else { format.max().into() };
    let samples = if format.channels() >= 3 { 3 } else { 1 };
    (0..samples).map(|_| rng.within(0..=most) as u16).collect()
}
