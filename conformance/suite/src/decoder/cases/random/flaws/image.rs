//! The palette and the image data, whose rules the sixth draft shares.

use super::{Flaws, Remarks, needs::*};
use crate::decoder::cases::Duty;
use pngcert_codec::{Edition, Rule::*};
use pngcert_forge::{
    Chunk,
    chunks::{plte, text},
};

pub fn add(flaws: &mut Flaws) {
    palettes(flaws);
    image_data(flaws);
}

fn palettes(flaws: &mut Flaws) {
    flaws.add(PlteRequired, &[indexed, bare], |it| it.file.without(b"PLTE"));
    flaws.add(PlteForbidden, &[grey, bare], |it| it.file.with(plte(it.pick(&[1, 2, 256]))));
    flaws.add(PlteOnce, &[palette], |it| it.twice(b"PLTE"));
    flaws.add(PlteOrder, &[palette, bare, still], |it| it.late(b"PLTE"));
    flaws.add(PlteLength, &[indexed, bare], |it| {
        let right = it.file.chunk(b"PLTE").data.len();
        it.file.resized(b"PLTE", it.pick(&[0, right - 1]))
    });
    flaws.add(PlteLength, &[suggested_palette, bare], |it| {
        it.file.resized(b"PLTE", it.pick(&[0, 4, 771])).owes(Duty::Nothing)
    });
    flaws.add(PlteEntriesForDepth, &[full_small_palette, bare], |it| {
        it.file.resized(b"PLTE", it.file.chunk(b"PLTE").data.len() + 3)
    });
    for _ in 0..3 {
        flaws.add(PlteIndexRange, &[spare_index], |it| {
            let picture = it.plan.picture.clone();
            let index = it.rng.within(picture.palette.len() as i64..=picture.format.max().into());
            let x = it.rng.within(0..=picture.width as i64 - 1) as usize;
            let y = it.rng.within(0..=picture.height as i64 - 1) as usize;
            it.showing(picture.with_pixel(x, y, &[index as u16]))
        });
    }
}

fn image_data(flaws: &mut Flaws) {
    flaws.add(IdatRequired, &[bare, still], |it| it.file.without(b"IDAT"));
    flaws.add(IdatConsecutive, &[split], |it| {
        let is_draft = it.edition == Edition::Draft6;
        let between = if is_draft { Chunk::new(b"Aown", []) } else { text(b"Title", b"Between") };
        it.file.inserted(it.pick(&it.file.positions(b"IDAT")[1..]), between)
    });
    for _ in 0..2 {
        flaws.add(IdatTooLittle, &[], |it| {
            let data = it.plan.data();
            it.holding(&data[..it.rng.within(0..=data.len() as i64 - 1) as usize])
        });
        flaws.add(IdatTooMuch, &[], |it| {
            it.holding(&[it.plan.data(), vec![0; it.pick(&[1, 1, 9, 300, 40_000])]].concat())
        });
        flaws.add(FilterType, &[], |it| {
            let rows = it.plan.picture.height;
            let mut filters: Vec<u8> = it.plan.filters.iter().copied().cycle().take(rows).collect();
            filters[it.rng.below(rows)] = it.pick(&[5, 6, 128, 255]);
            it.holding(&it.plan.clone().filters(&filters).data())
        });
    }
    // The clause speaks of a last IDAT that also holds the end of the stream.
    flaws.add(IdatTrailingBytes, &[], |it| {
        it.file.changed(|file| {
            file.chunks.retain(|chunk| &chunk.kind != b"IDAT" || !chunk.data.is_empty());
            let last = file.positions(b"IDAT").pop().expect("no stream is empty");
            file.chunks[last].data.extend(it.rng.bytes(it.pick(&[1, 5, 70])));
        })
    });
}
