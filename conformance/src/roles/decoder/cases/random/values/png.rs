//! A legal value for each ancillary chunk of the published editions.

use super::words;
use crate::{
    forge::{Chunk, Picture, chunks::*, icc},
    roles::decoder::cases::random::{
        chance::Chance,
        recipe::{Recipe, Texture},
    },
};
use pngcert_codec::Edition;

const LARGEST: i64 = (1 << 31) - 1;
/// Display P3, in the order and the units of cHRM and of mDCV.
const P3_CHRM: [i64; 8] = [31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000];
const P3_MDCV: [i64; 8] = [34000, 16000, 13250, 34500, 7500, 3000, 15635, 16450];

pub struct Values<'a> {
    pub recipe: &'a Recipe,
    pub picture: &'a Picture,
    pub edition: Edition,
    pub chance: &'a Chance,
    /// How many chunks of the type the file has already.
    pub earlier: usize,
}

impl Values<'_> {
    /// `None` if no chunk of the type can go into this file.
    pub fn sensible(&self, kind: &[u8; 4]) -> Option<Chunk> {
        let chance = self.chance;
        // sRGB leaves gAMA and cHRM no choice, and iCCP no room.
        let is_srgb = self.recipe.has_extra(b"sRGB");
        Some(match kind {
            b"gAMA" if is_srgb => gama(45455),
            b"gAMA" => gama(chance.pick(&[45455, 100_000, chance.within(20_000..=220_000)])),
            b"cHRM" if is_srgb => chrm(SRGB_POINTS),
            b"cHRM" => chrm(chance.pick(&[SRGB_POINTS, P3_CHRM])),
            b"sRGB" => srgb(chance.within(0..=3)),
            b"iCCP" if is_srgb => return None,
            b"iCCP" => {
                let notice = vec![b'.'; words::length(chance)];
                iccp(words::keyword(chance), &icc::profile(self.picture.format.is_grey(), &notice))
            }
            b"sBIT" => self.significant_bits(),
            b"cICP" => {
                let [primaries, transfer] = chance.pick(&[[1, 13], [1, 1], [12, 13], [9, 16], [9, 18]]);
                cicp([primaries, transfer, 0, chance.within(0..=1)])
            }
            b"mDCV" => mdcv(
                chance.pick(&[WIDE_POINTS, P3_MDCV]),
                chance.within(1_000_000..=100_000_000),
                chance.within(1..=500),
            ),
            b"cLLI" => clli(chance.within(4_000_000..=100_000_000), chance.within(0..=4_000_000)),
            b"tEXt" if chance.one_in(3) => text(b"Creation Time", words::date(chance).as_bytes()),
            b"tEXt" => text(words::keyword(chance), &words::latin1(chance)),
            b"zTXt" => ztxt(words::keyword(chance), &words::latin1(chance)),
            b"iTXt" => {
                let language = words::language(chance, self.edition);
                let translated = chance.pick(&["", "Titel", "Σχόλιο"]).as_bytes();
                itxt(words::keyword(chance), chance.pick(&[0, 1]), language, translated, &words::utf8(chance))
            }
            b"bKGD" => bkgd(self.picture.format, &colour(self.picture, chance)),
            b"hIST" => self.histogram()?,
            b"pHYs" => phys(chance.within(1..=70_000), chance.within(1..=70_000), chance.within(0..=1)),
            b"sPLT" => self.suggested_palette(),
            b"eXIf" => exif(chance.one_in(2)),
            b"tIME" => self.time(),
            b"oFFs" => offs(chance.within(-LARGEST..=LARGEST), chance.within(-100..=100), chance.within(0..=1)),
            b"sCAL" => scal(chance.pick(&[1, 2]), &words::positive_number(chance), &words::positive_number(chance)),
            b"pCAL" => self.calibration(),
            // #C.sTER: the width has to leave at most seven columns between the halves.
            b"sTER" if (self.picture.width - 1) % 16 >= 8 => ster(chance.within(0..=1)),
            b"gIFg" => gifg(),
            b"gIFx" => gifx(chance.pick(&[b"PNGCERT1", b" PNGCER~"]), &chance.bytes(chance.below(5))),
            b"ruLe" | b"ruLE" => Chunk::new(kind, chance.bytes(words::length(chance))),
            _ => return None,
        })
    }

    /// A value that is legal and makes no physical sense, if the type has one.
    pub fn absurd(&self, kind: &[u8; 4]) -> Option<Chunk> {
        let chance = self.chance;
        let is_srgb = self.recipe.has_extra(b"sRGB");
        let extreme = || chance.pick(&[0, LARGEST]);
        Some(match kind {
            b"gAMA" if !is_srgb => gama(chance.pick(&[1, LARGEST])),
            b"cHRM" if !is_srgb => {
                let mut points = SRGB_POINTS;
                points[chance.below(8)] = LARGEST;
                chrm(points)
            }
            b"mDCV" => mdcv(WIDE_POINTS, extreme(), extreme()),
            b"cLLI" => clli(extreme(), extreme()),
            b"pHYs" => phys(extreme(), extreme(), chance.within(0..=1)),
            _ => return None,
        })
    }

    fn significant_bits(&self) -> Chunk {
        let format = self.picture.format;
        let depth = i64::from(format.sample_depth());
        // A decoder may go by sBIT, so it has to be true of the samples.
        let least = if self.recipe.texture == Texture::TwoLevels && !format.is_indexed() { 1 } else { depth };
        let channels = if format.is_indexed() { 3 } else { format.channels() };
        sbit(&(0..channels).map(|_| self.chance.within(least..=depth)).collect::<Vec<_>>())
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
        let frequency = |index: usize| self.chance.within(i64::from(!may_be_zero(index))..=65535);
        Some(hist(&(0..palette.len()).map(frequency).collect::<Vec<_>>()))
    }

    fn suggested_palette(&self) -> Chunk {
        let chance = self.chance;
        // Each palette of a file has a name of its own.
        let name =
            if self.earlier == 0 { words::keyword(chance).to_vec() } else { format!("Other {}", self.earlier).into() };
        let entries = chance.pick(&[0, 1, 2, 3, 5, 10, 300]);
        let mut frequencies: Vec<u16> = (0..entries).map(|_| chance.within(0..=65535) as u16).collect();
        frequencies.sort_unstable_by(|one, other| other.cmp(one));
        splt(&name, chance.pick(&[8, 16]), &frequencies)
    }

    fn time(&self) -> Chunk {
        let chance = self.chance;
        let (year, february) = chance.pick(&[(2023, 28), (2024, 29), (2000, 29), (2100, 28), (100, 28), (65535, 28)]);
        let month = chance.pick(&[2, chance.within(1..=12)]);
        let days = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month as usize - 1];
        time([
            year,
            month,
            chance.within(1..=days),
            chance.within(0..=23),
            chance.within(0..=59),
            chance.within(0..=60),
        ])
    }

    fn calibration(&self) -> Chunk {
        let chance = self.chance;
        let (equation, count) = chance.pick(&[(0, 2), (1, 3), (2, 3), (3, 4)]);
        // The third parameter may be a base, which is positive.
        let parameter = |index: usize| if index == 2 { words::positive_number(chance) } else { words::number(chance) };
        let parameters: Vec<String> = (0..count).map(parameter).collect();
        let ends = chance.pick(&[[0, 255], [8, 7], [i32::MAX, 0], [0, -i32::MAX], [-i32::MAX, i32::MAX]]);
        let unit = chance.pick(&[&b"K"[..], b"", b" \xb5m  ~ "]);
        pcal(words::keyword(chance), ends, equation, unit, &parameters.iter().map(String::as_str).collect::<Vec<_>>())
    }
}

/// An index into the picture's palette, or a colour without alpha at its depth.
pub fn colour(picture: &Picture, chance: &Chance) -> Vec<u16> {
    let format = picture.format;
    let most = if format.is_indexed() { picture.palette.len() as i64 - 1 } else { format.max().into() };
    let samples = if format.channels() >= 3 { 3 } else { 1 };
    (0..samples).map(|_| chance.within(0..=most) as u16).collect()
}
