//! What only the sixth draft can have wrong.

use super::{FlawedFile, Flaws, Remarks, needs::*};
use crate::decoder::cases::random::{
    Recipe,
    values::draft::{counterpart, thumbnail},
};
use pngcert_codec::Rule::{self, *};
use pngcert_forge::{Chunk, File, chunks::samples};

const END: &[u8; 4] = b"EOF ";

/// The rules on a chunk's number, place and length.
type Rules = [Option<Rule>; 3];

/// Room for a thumbnail.
fn wide(recipe: &mut Recipe) {
    recipe.width = recipe.width.max(2);
}

pub fn add(flaws: &mut Flaws) {
    framing(flaws);
    header(flaws);
    number_place_and_length(flaws);
    values(flaws);
    thumbnails(flaws);
}

fn framing(flaws: &mut Flaws) {
    let named = |it: &FlawedFile, kinds: &[&[u8; 4]]| it.file.with(Chunk::new(it.pick(kinds), *b"pngcert"));
    flaws.add(SignatureBytes, &[], |it| it.file.changed(|file| file.signature[it.rng.below(6)] ^= 0x20));
    flaws.add(ChunkComplete, &[], |it| it.file.cut_in(it.pick(&[b"HEAD", END]), 1 + it.rng.below(11)));
    flaws.add(ChunkLengthRange, &[bare], move |it| {
        named(it, &[b"Aown"]).edit(b"Aown", |chunk| chunk.length = Some(1 << 31)).also(ChunkComplete)
    });
    flaws.add(ChunkTypeLetters, &[], move |it| named(it, &[b"A BC", b"ABC1"]));
    flaws.add(ChunkUnknown, &[bare], move |it| named(it, &[b"ANEW", b"Aown"]));
    flaws.add(ChunkUnknownCritical, &[], move |it| named(it, &[b"BNEW"]));
    flaws.add(ChunkPrivateCritical, &[], move |it| named(it, &[b"aown"]));
    flaws.add(EofRequired, &[], |it| it.file.without(END));
    flaws.add(EofLength, &[], |it| it.wrong_length(END));
    flaws.add(EofCrc, &[], |it| it.file.edit(END, |chunk| chunk.crc_flips = 1 << it.rng.below(32)));
    flaws.add(EofLast, &[], |it| it.file.changed(|file| file.trailer = vec![0]));
}

fn header(flaws: &mut Flaws) {
    let comment = || Chunk::new(b"ACMT", *b"Comment");
    flaws.add(HeadFirst, &[], move |it| it.file.inserted(0, comment()));
    flaws.add(HeadFirst, &[bare, no_palette], |it| it.file.without(b"HEAD"));
    flaws.add(HeadNoImage, &[], move |it| it.file.changed(|file| file.chunks = vec![comment(), it.file.chunk(END)]));
    flaws.add(HeadOnce, &[], |it| it.twice(b"HEAD"));
    flaws.add(HeadLength, &[bare], |it| it.wrong_length(b"HEAD"));
    flaws.add(HeadSizeRange, &[bare], |it| it.file.patched(b"HEAD", it.pick(&[0, 4]), it.pick(&[&[0; 4][..], &[128]])));
    for (rule, offset, wrong) in [
        (HeadBitDepth, 8, [0, 3, 24]),
        (HeadColourType, 9, [0, 5, 6]),
        (HeadCompression, 10, [1, 8, 255]),
        (HeadInterlace, 11, [2, 3, 255]),
    ] {
        flaws.add(rule, &[bare], move |it| it.with_byte(b"HEAD", offset, &wrong));
    }
}

fn number_place_and_length(flaws: &mut Flaws) {
    // Each chunk stands under the type by which recipes ask for it.
    let chunks: [(&[u8; 4], Need, Rules); 8] = [
        (b"gAMA", indexed, [Some(AgmaOnce), Some(AgmaOrder), Some(AgmaLength)]),
        (b"bKGD", opaque, [Some(AbgdOnce), Some(AbgdOrder), Some(AbgdLength)]),
        (b"zTXt", bare, [Some(AcpyOnce), Some(AcpyOrder), None]),
        (b"tEXt", bare, [None, Some(AcmtOrder), None]),
        (b"pHYs", bare, [Some(AphyOnce), None, Some(AphyLength)]),
        (b"oFFs", bare, [Some(ApriOnce), None, Some(ApriLength)]),
        (b"tIME", bare, [Some(AtmeOnce), None, Some(AtmeLength)]),
        (b"iCCP", wide, [Some(AtmbOnce), Some(AtmbOrder), None]),
    ];
    let edits: [fn(&FlawedFile, &[u8; 4]) -> File; 3] =
        [|it, kind| it.twice(kind), |it, kind| it.late(kind), |it, kind| it.wrong_length(kind)];
    for (stands_for, need, rules) in chunks {
        for (rule, edit) in rules.into_iter().zip(edits) {
            let Some(rule) = rule else { continue };
            flaws.add_new(rule, &[bare, need], move |it| {
                let chunk = counterpart(stands_for, &it.plan.picture, it.rng).expect("the needs leave room for it");
                edit(&FlawedFile { file: &it.file.with(chunk.clone()), ..*it }, &chunk.kind)
            });
        }
    }
    for (rule, edit) in [AtnsOnce, AtnsOrder, AtnsLength].into_iter().zip(edits) {
        flaws.add(rule, &[bare], move |it| edit(it, b"ATNS"));
    }
}

fn values(flaws: &mut Flaws) {
    for (rule, kind) in [(AtnsValueRange, b"ATNS"), (AbgdValueRange, b"ABGD")] {
        for need in [spare_index as Need, shallow_samples] {
            flaws.add_new(rule, &[bare, need], move |it| {
                let format = it.file.format;
                let past = if format.is_indexed() { it.plan.picture.palette.len() as u16 } else { format.max() + 1 };
                it.file.with(Chunk::new(kind, samples(format, &vec![past; format.channels()])))
            });
        }
    }
    let with =
        |kind: &'static [u8; 4], data: &'static [u8]| move |it: &FlawedFile| it.file.with(Chunk::new(kind, data));
    flaws.add_new(AtnsWithAlpha, &[bare, alpha], with(b"ATNS", &[0; 6]));
    flaws.add_new(AbgdWithAlpha, &[bare, alpha], with(b"ABGD", &[0; 8]));
    flaws.add_new(AcpyTerminator, &[bare], with(b"ACPY", b"Text\0"));
    flaws.add_new(AcmtTerminator, &[bare], with(b"ACMT", b"Text\0"));
    flaws.add_new(AcpyNewline, &[bare], with(b"ACPY", b"One\r\ntwo"));
    flaws.add_new(AcmtNewline, &[bare], with(b"ACMT", b"One\r\ntwo"));
    flaws.add_new(AphyUnit, &[bare], with(b"APHY", &[0, 0, 0, 1, 0, 0, 0, 1, 3]));
}

fn thumbnails(flaws: &mut Flaws) {
    fn holding(outer: &File, inner: &File) -> File {
        outer.with(Chunk::new(b"ATMB", inner.bytes()))
    }
    let roomy = |recipe: &mut Recipe| recipe.width = recipe.width.max(3);
    flaws.add_new(AtmbStream, &[bare, roomy], |it| {
        holding(it.file, &thumbnail(1).edit(END, |chunk| chunk.crc_flips = 1))
    });
    flaws.add_new(AtmbStream, &[bare, roomy], |it| holding(it.file, &thumbnail(1).without(END)));
    flaws.add_new(AtmbWarnings, &[bare, roomy], |it| {
        holding(it.file, &thumbnail(1).with(Chunk::new(b"ACMT", *b"One\r\ntwo")))
    });
    flaws.add_new(AtmbNested, &[bare, roomy], |it| holding(it.file, &holding(&thumbnail(2), &thumbnail(1))));
    flaws.add_new(AtmbSmaller, &[bare], |it| holding(it.file, &thumbnail(it.recipe.width * it.recipe.height)));
}
