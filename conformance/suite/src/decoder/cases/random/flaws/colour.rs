//! The values of the colour chunks, and of tRNS.

use super::{FlawedFile, Flaws, Remarks, needs::*};
use pngcert_codec::Rule::*;
use pngcert_forge::{Chunk, chunks::*, icc};

/// A four-byte value with its top bit set.
pub fn too_large(it: &FlawedFile) -> i64 {
    it.rng.within(1 << 31..=(1 << 32) - 1)
}

pub fn add(flaws: &mut Flaws) {
    transparency(flaws);
    primaries_and_gamma(flaws);
    profiles(flaws);
    video(flaws);
    flaws.add(SbitDepthRange, &[], |it| {
        let mut bits: Vec<i64> = it.file.chunk(b"sBIT").data.iter().copied().map(i64::from).collect();
        let channel = it.rng.below(bits.len());
        bits[channel] = it.pick(&[0, i64::from(it.file.format.sample_depth()) + 1]);
        it.illegal("bits", sbit(&bits))
    });
}

fn transparency(flaws: &mut Flaws) {
    flaws.add_new(TrnsForbidden, &[alpha], |it| {
        let samples = it.file.format.channels() - 1;
        it.add(Chunk::new(b"tRNS", [0, 0x5a].repeat(samples)))
    });
    flaws.add(TrnsLength, &[shallow_samples], |it| it.wrong_length(b"tRNS").should_drop(b"tRNS"));
    flaws.add(TrnsLength, &[indexed], |it| it.file.resized(b"tRNS", it.plan.picture.palette.len() + 1));
    flaws.add(TrnsEmpty, &[indexed], |it| it.showing(it.plan.picture.clone().with_transparency(&[])));
    flaws.add(TrnsHighBits, &[shallow_samples], |it| {
        let format = it.file.format;
        let mut key = it.plan.picture.transparency.clone().expect("the file has tRNS");
        key[it.rng.below(format.channels())] |= it.pick(&[1 << format.depth, 0x8000, !format.max()]);
        it.swap(Chunk::new(b"tRNS", samples(format, &key)))
    });
}

fn primaries_and_gamma(flaws: &mut Flaws) {
    flaws.add(ChrmValueRange, &[], |it| {
        let index = it.rng.below(8);
        let mut points = SRGB_POINTS;
        points[index] = too_large(it);
        it.illegal(["white", "red", "green", "blue"][index / 2], chrm(points))
    });
    flaws.add(GamaValueRange, &[], |it| it.illegal("gamma", gama(too_large(it))));
    flaws.add(GamaZero, &[], |it| it.swap(gama(0)).should_drop(b"gAMA"));
    flaws.add(SrgbIntent, &[], |it| it.illegal("intent", srgb(it.rng.within(4..=255))));
    flaws.add(SrgbWithIccp, &[], |it| it.add(iccp(b"Profile", &profile(it, b"CC0"))));
    // Rounding explains a difference of up to 100.
    flaws.add(SrgbGamma, &[], |it| it.add(gama(it.pick(&[45354, 45556, 100_000]))));
    flaws.add(SrgbChromaticities, &[], |it| {
        let mut points = SRGB_POINTS;
        points[it.rng.below(8)] += it.pick(&[-101, 101]);
        it.add(chrm(points))
    });
}

fn profile(it: &FlawedFile, notice: &[u8]) -> Vec<u8> {
    icc::profile(it.file.format.is_grey(), notice)
}

fn profiles(flaws: &mut Flaws) {
    let patched = |it: &FlawedFile, mut profile: Vec<u8>, offset: usize, bytes: &[u8]| {
        profile[offset..][..bytes.len()].copy_from_slice(bytes);
        it.swap(iccp(b"Profile", &profile))
    };
    flaws.add(IccpMethod, &[], |it| {
        let content = profile(it, b"CC0");
        it.swap(iccp(b"Profile", &content).patched(8, &[it.pick(&[1, 8, 255])])).must_not_yield(b"iCCP", &content)
    });
    flaws.add(IccpColourSpace, &[], |it| it.swap(iccp(b"Profile", &icc::profile(!it.file.format.is_grey(), b"CC0"))));
    flaws.add(IccpProfileHeader, &[], move |it| {
        let (offset, bytes) = it.pick(&[(36, b"acsq"), (0, b"\x7f\xff\xff\xfc")]);
        patched(it, profile(it, b"CC0"), offset, bytes)
    });
    // The table starts with its count, and then the name, offset and size of the description.
    flaws.add(IccpTagTable, &[], move |it| {
        patched(it, profile(it, b"CC0"), it.pick(&[128, 136, 140]), b"\xff\xff\xff\xfc")
    });
    // The names of the first four tags, which are 12 bytes apart.
    flaws.add(IccpRequiredTags, &[], move |it| {
        patched(it, profile(it, b"CC0"), it.pick(&[132, 144, 156, 168]), b"zzzz")
    });
    // The profile that Photoshop embeds is known by its 3,144 bytes and its device.
    flaws.add(IccpPhotoshopSrgb, &[], move |it| {
        let notice = vec![b'.'; 3144 - profile(it, b"CC0").len() + b"CC0".len()];
        patched(it, profile(it, &notice), 48, b"IEC sRGB")
    });
}

fn video(flaws: &mut Flaws) {
    flaws.add(CicpPrimaries, &[], |it| it.swap(cicp([it.pick(&[0, 3, 13, 21, 23, 255]), 16, 0, 1])));
    flaws.add(CicpTransfer, &[], |it| it.swap(cicp([9, it.pick(&[0, 3, 19, 255]), 0, 1])));
    flaws.add(CicpMatrix, &[], |it| it.illegal("matrix", cicp([9, 16, it.rng.within(1..=255), 1])));
    flaws.add(CicpRangeFlag, &[], |it| it.illegal("full-range", cicp([9, 18, 0, it.rng.within(2..=255)])));
    flaws.add(MdcvValueRange, &[], |it| it.illegal("max", mdcv(WIDE_POINTS, too_large(it), 5)));
    flaws.add(MdcvValueRange, &[], |it| it.illegal("min", mdcv(WIDE_POINTS, 40_000_000, too_large(it))));
    flaws.add(MdcvNeedsCicp, &[], |it| it.file.without(b"cICP"));
    flaws.add(MdcvPrimaryOrder, &[], |it| {
        let mut points = WIDE_POINTS;
        // Green first, as video streams have it, or blue before green.
        points[it.pick(&[0, 2])..6].rotate_left(2);
        it.swap(mdcv(points, 40_000_000, 5))
    });
    flaws.add(ClliValueRange, &[], |it| it.illegal("max-cll", clli(too_large(it), 0)));
    flaws.add(ClliValueRange, &[], |it| it.illegal("max-fall", clli(0, too_large(it))));
}
