//! Chapter 5, IHDR and IEND.

use super::{FlawedFile, Flaws, Remarks, needs::*};
use crate::decoder::cases::Duty;
use pngcert_codec::Rule::*;
use pngcert_forge::{Chunk, File, Format, Picture, Plan, chunks::text};

pub fn add(flaws: &mut Flaws) {
    framing(flaws);
    names(flaws);
    header(flaws);
    flaws.add(IendRequired, &[], |it| it.file.without(b"IEND"));
    flaws.add(IendLength, &[], |it| it.file.resized(b"IEND", it.pick(&[1, 4])));
    flaws.add(IendLast, &[], |it| it.file.changed(|file| file.trailer = it.rng.bytes(it.pick(&[1, 3, 40]))));
}

fn framing(flaws: &mut Flaws) {
    flaws
        .add(SignatureBytes, &[], |it| it.file.changed(|file| file.signature[it.rng.below(8)] ^= 1 << it.rng.below(8)));
    flaws.add(SignatureBytes, &[], |it| it.file.changed(|file| file.cut = Some(it.rng.below(8))));
    flaws.add(CgbiNotPng, &[], |it| it.file.inserted(0, Chunk::new(b"CgBI", [0x50, 0, 0x20, 6])));
    // Any chunk may be the one, so these two take more turns than the rest.
    for _ in 0..4 {
        flaws.add(ChunkCrc, &[], |it| {
            let index = it.rng.below(it.file.chunks.len());
            it.file.changed(|file| file.chunks[index].crc_flips = 1 << it.rng.below(32))
        });
        flaws.add(ChunkComplete, &[still], |it| {
            let kind = it.rng.pick(&it.file.chunks).kind;
            // The length, the type and the CRC have four bytes each.
            let whole = it.file.chunk(&kind).data.len() + 12;
            it.file.cut_in(&kind, 1 + it.rng.below(whole - 1))
        });
    }
    flaws.add(ChunkLengthRange, &[], |it| {
        it.file.edit(b"IDAT", |chunk| chunk.length = Some(it.pick(&[1 << 31, -12i32 as u32, u32::MAX])))
    });
}

/// Adds a chunk of this name wherever an unknown one may go.
fn with_named(it: &FlawedFile, kind: &[u8; 4]) -> File {
    let index = it.pick(&it.file.legal_places(b"ruLe"));
    let file = it.file.inserted(index, Chunk::new(kind, it.rng.bytes(it.rng.below(9))));
    let begun = file.positions(b"fcTL").iter().filter(|&&control| control < index).count();
    if kind[0].is_ascii_uppercase() { file.good_for(begun) } else { file }
}

fn names(flaws: &mut Flaws) {
    flaws.add(ChunkUnknownCritical, &[], |it| with_named(it, it.pick(&[b"RULE", b"RULe", b"IDAt"])));
    flaws.add(ChunkPrivateCritical, &[], |it| with_named(it, b"RuLE"));
    flaws.add(ChunkReservedBit, &[], |it| with_named(it, b"rule"));
    flaws.add(ChunkUnregistered, &[], |it| with_named(it, b"rULe").owes(Duty::Decode));
    flaws.add(ChunkUnknown, &[bare, still], |it| with_named(it, it.pick(&[b"ruLe", b"ruLE", b"azAZ", b"zaZa"])));
    flaws.add(ChunkTypeLetters, &[], |it| {
        let mut kind = *b"ruLe";
        kind[it.pick(&[1, 3])] = it.pick(b"`{@[\xe9 0\0");
        it.file.with(Chunk::new(&kind, *b"pngcert"))
    });
}

fn header(flaws: &mut Flaws) {
    flaws.add(IhdrFirst, &[], |it| it.file.inserted(0, text(b"Title", b"Early")));
    flaws.add(IhdrFirst, &[bare, still], |it| it.file.without(b"IHDR"));
    flaws.add(IhdrOnce, &[], |it| it.file.after(it.pick(&[b"IHDR", b"IDAT"]), it.file.chunk(b"IHDR")));
    flaws.add(IhdrLength, &[], |it| it.wrong_length(b"IHDR"));
    for (rule, offset) in [(IhdrWidthRange, 0), (IhdrHeightRange, 4)] {
        // Zero, or the right value with its top bit set.
        flaws.add(rule, &[], move |it| it.file.patched(b"IHDR", offset, it.pick(&[&[0; 4][..], &[128]])));
    }
    for (rule, offset, values) in [
        (IhdrBitDepth, 8, &[0, 3, 7, 9, 17, 32][..]),
        (IhdrColourType, 9, &[1, 5, 7, 128]),
        (IhdrCompressionMethod, 10, &[1, 8, 255]),
        (IhdrFilterMethod, 11, &[1, 64, 255]),
        (IhdrInterlaceMethod, 12, &[2, 3, 255]),
    ] {
        flaws.add(rule, &[], move |it| it.with_byte(b"IHDR", offset, values));
    }
    // A forbidden pair, with data that would fit it.
    flaws.add(IhdrDepthForColour, &[bare, still, unsplit], |it| {
        let legal = it.pick(&[Format::RGB8, Format::INDEX8, Format::GREYA8, Format::RGBA8]);
        let depth = if legal.is_indexed() { 16 } else { it.pick(&[1, 2, 4]) };
        let sound = Picture::noise(legal, it.recipe.width, it.recipe.height, it.recipe.seed.into());
        Plan { picture: sound.cut_to(depth), ..it.plan.clone() }.file()
    });
}
