//! Aims at decoders that collect a chunk in a buffer, or that track what came before it with a few flags.

use crate::{
    cases::{base, small},
    forge::{
        Chunk, Format, Plan, Rng,
        chunks::*,
        deflate::{Block, Packing},
        icc,
    },
    suite::Suite,
};
use pngcert_codec::Rule;

pub fn add(suite: &mut Suite) {
    let mut rng = Rng::new(&[]);
    let letters: Vec<_> = (0..42_000).map(|_| 33 + rng.below(94) as u8).collect();
    let reason = "The chunk as it is stored, compressed or not, fills a buffer of 32 KiB or overflows it.";
    suite
        .group(Rule::TextValue, reason)
        .valid("text/stored-32-kib", base().with(text(b"Comment", &letters[..32760])))
        .valid("ztxt/stored-over-32-kib", base().with(ztxt(b"Comment", &letters)));
    let profile = iccp(b"Profile", &icc::profile(false, &letters));
    suite.group(Rule::IccpProfileHeader, reason).valid("stored-over-32-kib", base().with(profile));
    let mut exif = exif(true).resized(33_000);
    exif.meta = exif.meta.map(|meta| meta.bytes(&exif.data));
    suite.group(Rule::ExifHeader, reason).valid("over-32-kib", base().with(exif));

    let with = |chunks: [Chunk; 3]| chunks.into_iter().fold(base(), |file, chunk| file.with(chunk));
    suite
        .group(Rule::SrgbChromaticities, "sRGB before and after both of the chunks that it overrides.")
        .valid("srgb-gama-chrm", with([srgb(0), gama(45455), chrm(SRGB_POINTS)]))
        .valid("chrm-gama-srgb", with([chrm(SRGB_POINTS), gama(45455), srgb(0)]));

    let codes = cicp([9, 16, 0, 1]);
    for (rule, file, chunk) in [
        (Rule::SbitOrder, base(), sbit(&[8; 3])),
        (Rule::CicpOrder, base(), codes.clone()),
        (Rule::MdcvOrder, base().with(codes), mdcv(WIDE_POINTS, 40_000_000, 5)),
    ] {
        suite
            .group(rule, "After IDAT in a file without PLTE, so that a check against the palette alone misses it.")
            .twin(&file.with(chunk.clone()))
            .broken("after-idat-without-plte", file.after(b"IDAT", chunk));
    }

    let plan = Plan::from(small(Format::RGB8)).packing(Packing::of([(Block::Stored, usize::MAX)]));
    suite
        .group(Rule::IdatTooMuch, "The surplus is in a stored block, which an inflater copies whole.")
        .twin(&plan.file())
        .broken("stored", plan.file_around(plan.compress(&[plan.data(), vec![0; 2000]].concat())));
}
