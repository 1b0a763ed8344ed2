//! Files with a fault of the kinds that are common on disks. The text doesn't say what an editor owes on them.

use super::{List, base, loose};
use crate::editor::Duty;
use pngcert_codec::Rule::{self, *};
use pngcert_forge::{Chunk, File, Format, Picture, chunks, icc};

pub fn add(list: &mut List) {
    let rgb = base(Format::RGB8);
    let noted = rgb.with(chunks::text(b"Source", b"Scanner"));
    let indexed = loose(Picture::noise(Format::INDEX8, 32, 24, 0).with_entries(16)).file();
    let plan = loose(Picture::noise(Format::RGB8, 32, 24, 0));
    let data = plan.data();
    let around = |data: &[u8]| plan.file_around(plan.compress(data));
    let colour_profile = chunks::iccp(b"Studio", &icc::profile(false, b"CC0"));

    let cases: [(&str, Rule, File); 15] = [
        ("signature", SignatureBytes, rgb.changed(|file| file.signature[4] = b'\n')),
        ("idat-crc", ChunkCrc, rgb.edit(b"IDAT", |chunk| chunk.crc_flips = 1)),
        ("text-crc", ChunkCrc, noted.edit(b"tEXt", |chunk| chunk.crc_flips = 1)),
        ("cut-in-idat", ChunkComplete, rgb.cut_in(b"IDAT", 1000)),
        ("no-iend", IendRequired, rgb.without(b"IEND")),
        ("bytes-after-iend", IendLast, rgb.changed(|file| file.trailer = b"leftovers".into())),
        ("too-few-rows", IdatTooLittle, around(&data[..data.len() / 2])),
        ("too-many-rows", IdatTooMuch, around(&data.repeat(2))),
        ("index-past-palette", PlteIndexRange, indexed.resized(b"PLTE", 3 * 15)),
        ("long-trns", TrnsLength, indexed.with(Chunk::new(b"tRNS", [128; 17]))),
        ("bkgd-past-palette", BkgdIndexRange, indexed.with(chunks::bkgd(Format::INDEX8, &[16]))),
        ("short-hist", HistLength, indexed.with(chunks::hist(&[1; 15]))),
        ("empty-sbit", SbitLength, rgb.with(Chunk::new(b"sBIT", []))),
        ("gama-after-idat", GamaOrder, rgb.after(b"IDAT", chunks::gama(45455))),
        ("colour-profile-on-grey", IccpColourSpace, base(Format::GREY8).with(colour_profile)),
    ];
    for (id, fault, file) in cases {
        let reason = format!("The file breaks {fault}.");
        if let Some(case) = list.add(&format!("invalid/{id}"), EditorInvalidInput, &reason, &file) {
            case.findings.push(fault);
            case.expectation.duty = Duty::DoNoHarm;
        }
    }
}
