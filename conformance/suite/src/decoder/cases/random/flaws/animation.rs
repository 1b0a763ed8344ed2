//! acTL, fcTL and fdAT. Each flaw says how many frames come before it.

use super::{FlawedFile, Flaws, Remarks, needs::*};
use crate::decoder::cases::Duty;
use pngcert_codec::{Edition, Rule::*};
use pngcert_forge::{Chunk, File};

pub fn add(flaws: &mut Flaws) {
    if flaws.edition >= Edition::Third {
        animation_control(flaws);
        frame_control(flaws);
        sequence(flaws);
        frame_data(flaws);
    }
}

// Where the fields of fcTL start.
const WIDTH: usize = 4;
const HEIGHT: usize = 8;
const X: usize = 12;
const Y: usize = 16;
const DISPOSE: usize = 24;
const BLEND: usize = 25;

fn any_frame(it: &FlawedFile) -> usize {
    it.rng.below(it.file.frames.len())
}

/// A frame that is not the static image.
fn later_frame(it: &FlawedFile) -> usize {
    it.file.frames.len() - 1 - it.rng.below(it.recipe.frames.len())
}

/// Overwrites part of a frame's fcTL.
fn patched(it: &FlawedFile, frame: usize, offset: usize, bytes: &[u8]) -> File {
    it.file.edit_nth(b"fcTL", frame, |chunk| chunk.put(offset, bytes)).good_for(frame)
}

fn animation_control(flaws: &mut Flaws) {
    let declaring = |it: &FlawedFile, frames: usize| it.file.patched(b"acTL", 0, &(frames as u32).to_be_bytes());
    flaws.add(ActlOnce, &[], |it| it.twice(b"acTL"));
    flaws.add(ActlOrder, &[hidden], |it| it.late(b"acTL").good_for(0));
    flaws.add(ActlLength, &[], |it| it.file.resized(b"acTL", it.pick(&[7, 9])).good_for(0));
    flaws.add(ActlFramesRange, &[], move |it| declaring(it, it.pick(&[0, 1 << 31])).good_for(0));
    flaws.add(ActlPlaysRange, &[], |it| it.with_byte(b"acTL", 4, &[0x80, 0xff]).good_for(0));
    flaws.add(ActlFrameCount, &[shown], move |it| {
        let frames = it.file.frames.len();
        let declared = it.pick(&[frames - 1, frames + 1, (1 << 31) - 1]);
        declaring(it, declared).good_for(declared)
    });
    flaws.add(ActlMissing, &[], |it| it.file.without(b"acTL").good_for(0));
    flaws.add(FctlBeforeActl, &[shown], |it| it.file.without(b"acTL").before(b"IDAT", it.file.chunk(b"acTL")));
}

fn frame_control(flaws: &mut Flaws) {
    flaws.add(FctlLength, &[], |it| {
        let frame = later_frame(it);
        it.file.edit_nth(b"fcTL", frame, |chunk| chunk.data.resize(it.pick(&[25, 27, 0]), 0)).good_for(frame)
    });
    flaws.add(FctlSize, &[], |it| patched(it, later_frame(it), it.pick(&[WIDTH, HEIGHT]), &[0; 4]));
    for _ in 0..2 {
        flaws.add(FctlRegion, &[], |it| {
            let frame = later_frame(it);
            let (canvas, image) = (&it.file.image, &it.file.frames[frame].image);
            let (offset, room) = it.pick(&[(X, canvas.width() - image.width()), (Y, canvas.height() - image.height())]);
            // One pixel too far, or so far that adding the size wraps around.
            patched(it, frame, offset, &it.pick(&[room + 1, room + 1, u32::MAX, (1 << 31) - 1]).to_be_bytes())
        });
        flaws.add(FctlDefaultRegion, &[shown], |it| {
            let mut changes =
                vec![(X, 1), (Y, 1), (WIDTH, it.file.image.width() - 1), (HEIGHT, it.file.image.height() - 1)];
            changes.retain(|&(_, value)| value > 0);
            let (offset, value) = it.pick(&changes);
            patched(it, 0, offset, &value.to_be_bytes())
        });
    }
    flaws.add(FctlDisposeRange, &[], |it| patched(it, any_frame(it), DISPOSE, &[it.pick(&[3, 255])]));
    flaws.add(FctlBlendRange, &[], |it| patched(it, any_frame(it), BLEND, &[it.pick(&[2, 255])]));
}

fn sequence(flaws: &mut Flaws) {
    // No file with a flaw has 200 numbered chunks.
    flaws.add(FctlSequence, &[], |it| patched(it, any_frame(it), it.pick(&[0, 3]), &[200]));
    flaws.add(FdatSequence, &[], |it| {
        let index = it.pick(&it.file.positions(b"fdAT"));
        let begun = it.file.positions(b"fcTL").iter().filter(|&&control| control < index).count();
        it.file.changed(|file| file.chunks[index].put(it.pick(&[0, 3]), &[200])).good_for(begun - 1)
    });
    // In a bare file whose streams are whole, the second frame's fcTL comes straight after IDAT.
    flaws.add(FctlOrder, &[shown, bare, unsplit], |it| {
        let data = it.file.positions(b"IDAT")[0];
        it.file.changed(|file| file.chunks.swap(data, data + 1)).good_for(1)
    });
    flaws.add(FdatNeedsFctl, &[shown, bare, unsplit], |it| {
        let mut file = it.file.patched(b"acTL", 3, &[it.file.frames.len() as u8 - 1]);
        file.chunks.remove(it.file.positions(b"fcTL")[1]);
        file.renumbered().good_for(1)
    });
    flaws.add(FdatOrder, &[whole_frame, hidden, bare, unsplit], |it| {
        it.file.without(b"IDAT").before(b"IEND", it.file.chunk(b"IDAT"))
    });
    flaws.add(FctlNeedsData, &[bare, unsplit], |it| {
        let frame = later_frame(it);
        let mut file = it.file.clone();
        file.chunks.remove(it.file.positions(b"fcTL")[frame] + 1);
        file.renumbered().good_for(frame)
    });
    flaws.add(FdatLength, &[], |it| {
        let frame = later_frame(it);
        let index = it.file.positions(b"fcTL")[frame] + 1;
        let mut file = it.file.inserted(index, Chunk::new(b"fdAT", [0; 4])).renumbered();
        file.chunks[index].data.truncate(it.rng.below(4));
        file.good_for(frame)
    });
}

fn frame_data(flaws: &mut Flaws) {
    fn last_holding(it: &FlawedFile, change: impl FnOnce(&mut Vec<u8>)) -> File {
        let file = it.with_last_frame(|plan| {
            let mut data = plan.data();
            change(&mut data);
            plan.compress(&data)
        });
        file.good_for(it.file.frames.len() - 1)
    }
    flaws.add(FdatTooLittle, &[unsplit], |it| {
        last_holding(it, |data| data.truncate(it.pick(&[0, data.len() - 1]))).owes(Duty::Nothing)
    });
    flaws.add(FdatTooMuch, &[unsplit], |it| {
        last_holding(it, |data| data.extend(vec![0; it.pick(&[1, 200])])).owes(Duty::Nothing)
    });
    flaws.add(FdatTrailingBytes, &[unsplit], |it| it.with_last_frame(|plan| plan.stream().followed_by(&[0])));
    flaws.add(FilterType, &[animated, unsplit], |it| {
        last_holding(it, |data| data[0] = it.pick(&[5, 255])).owes(Duty::ShouldStopAnimation)
    });
}
