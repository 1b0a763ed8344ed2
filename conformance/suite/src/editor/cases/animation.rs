//! Animations whose timing and structure an editor has to carry over.

use super::{List, SAFE, UNSAFE, invented, loose};
use crate::editor::Duty;
use pngcert_codec::Rule::*;
use pngcert_forge::{
    File, Format, Picture,
    animation::{Animation, CLEAR, KEEP, OVER, RESTORE, SOURCE},
    chunks,
};
use pngcert_protocol::Placement;

const SIDE: usize = 24;

fn noise(side: usize, seed: u64) -> Picture {
    Picture::noise(Format::RGBA8, side, side, seed)
}

fn whole() -> Placement {
    Placement::new(0, 0, KEEP, SOURCE)
}

fn start() -> Animation {
    Animation::shown(loose(noise(SIDE, 0)), KEEP, SOURCE)
}

fn three_frames() -> Animation {
    start().frame(noise(SIDE, 1), whole()).frame(noise(9, 2), Placement::new(3, 11, KEEP, OVER))
}

pub fn add(list: &mut List) {
    let hidden = Animation::hidden(loose(noise(SIDE, 0))).frame(noise(SIDE, 1), whole()).frame(noise(SIDE, 2), whole());
    list.add("animation/plain", EditorAnimationKept, "Three frames.", &three_frames().file(0));
    list.add("animation/hidden", EditorAnimationKept, "The static image is no frame.", &hidden.file(0));
    timing(list);
    operations(list);
    layout(list);
    disorder(list);
}

fn timing(list: &mut List) {
    let mut add = |id: &str, reason: &str, file: File| {
        list.add(&format!("animation/{id}"), EditorFrames, reason, &file);
    };
    for plays in [1, 3, 65537] {
        add(&format!("plays-{plays}"), "The number of plays is limited.", three_frames().file(plays));
    }
    let delays = [
        ("uneven", [[1, 4], [7, 1000], [300, 1]], "Each frame has its own delay."),
        ("hundredths", [[50, 0], [3, 0], [1, 2]], "A denominator of 0 stands for 100."),
        ("zero", [[0, 1], [1, 10], [0, 0]], "Some frames have no delay."),
        ("extreme", [[65535, 1], [1, 65535], [1001, 30000]], "The delays fit no one unit."),
    ];
    for (id, [first, second, third], reason) in delays {
        let animation = start().delay(first).frame(noise(SIDE, 1), whole()).delay(second);
        add(&format!("delays-{id}"), reason, animation.frame(noise(SIDE, 2), whole()).delay(third).file(0));
    }
    let repeated = start().frame(noise(SIDE, 0), whole()).delay([1, 2]).frame(noise(SIDE, 1), whole());
    add("repeated-frame", "Two frames are the same, and may be joined.", repeated.file(0));
    let nearly = start().frame(noise(SIDE, 0).with_pixel(SIDE - 1, SIDE - 1, &[1, 2, 3, 255]), whole());
    add("nearly-repeated-frame", "Two frames differ in their last pixel.", nearly.file(0));
    add("one-frame", "The static image is the only frame.", start().file(0));
    let many =
        (1..300).fold(start(), |it, seed| it.frame(noise(2, seed), Placement::new(seed as u32 % 22, 5, KEEP, SOURCE)));
    add("many-frames", "There are more frames than a byte counts.", many.file(0));
}

fn operations(list: &mut List) {
    for (disposal, dispose) in [("none", KEEP), ("background", CLEAR), ("previous", RESTORE)] {
        for (blending, blend) in [("source", SOURCE), ("over", OVER)] {
            let animation = start()
                .frame(noise(12, 1).with_pixel(0, 0, &[9, 99, 199, 0]), Placement::new(2, 7, dispose, blend))
                .frame(noise(5, 2), Placement::new(11, 4, KEEP, blend));
            let reason = "The last frame shows how the one before it was drawn and disposed of.";
            list.add(&format!("animation/{disposal}-{blending}"), EditorFrames, reason, &animation.file(0));
        }
    }
}

fn layout(list: &mut List) {
    let animation = start();
    let plan = animation.plan_for(noise(SIDE, 1));
    let split = animation.frame_around(&plan, whole(), &plan.stream(), [1, 0, 500, 500]);
    let split = split.frame(noise(SIDE, 2), whole()).file(0);
    let reason = "A frame is in several fdAT chunks, so joining them changes the later numbers.";
    list.add("animation/split-frame", EditorFrames, reason, &split);

    let file = three_frames().file(0);
    let between = |chunk| file.inserted(file.positions(b"fcTL")[2], chunk);
    let text = chunks::text(b"Source", b"Between frames");
    list.add("animation/text-between-frames", EditorText, "Text stands between two frames.", &between(text));
    let reason = "An unknown chunk stands between two frames.";
    list.add("animation/safe-between-frames", EditorSafePlace, reason, &between(invented(SAFE, 1)));
    list.add("animation/unsafe-between-frames", EditorUnsafeDropped, reason, &between(invented(UNSAFE, 1)));
    let reason = "An unknown chunk stands between the first fcTL and IDAT.";
    list.add("animation/safe-after-fctl", EditorSafePlace, reason, &file.before(b"IDAT", invented(SAFE, 1)));
    list.add("animation/unsafe-after-fctl", EditorUnsafePlace, reason, &file.before(b"IDAT", invented(UNSAFE, 1)));
}

/// An editor that doesn't know the chunks may have put them in any order.
fn disorder(list: &mut List) {
    let mended = three_frames().file(0);
    let controls = mended.positions(b"fcTL");
    let swapped = mended.changed(|file| file.chunks[controls[1]..controls[2] + 2].rotate_left(2));
    let reason = "The last two frames have changed places, and kept their numbers.";
    if let Some(case) = list.add("animation/out-of-order", EditorFrameOrder, reason, &swapped) {
        case.findings.push(FctlSequence);
        case.expectation.duty = Duty::Reorder;
        case.expectation.mended = Some(mended.bytes().into());
    }
}
