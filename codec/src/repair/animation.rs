//! acTL, fcTL and fdAT: puts the chunks in the order of their numbers, and mends each frame's stream. No frame is ever
//! dropped or made up.

use super::{
    critical::FRAME_HEIGHT,
    edits::{Edits, Result, refuse},
    found::FoundChunk,
    image_data::{self, Declared},
};
use crate::{
    ChunkType,
    chunks::{AnimationControl, ChunkData, FrameControl, Header},
};
use std::collections::HashSet;

/// Where the width is in fcTL.
const FRAME_WIDTH: usize = 4;

/// What the steps before have learnt of the file.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub header: Header,
    pub is_header_confirmed: bool,
    /// The file is cut short or damaged.
    pub may_have_lost_frames: bool,
    /// Some chunk could not be made out, and may have been acTL.
    pub has_gap: bool,
}

/// An fcTL or an fdAT, and whether it came before IDAT.
struct Numbered {
    chunk: FoundChunk,
    is_early: bool,
}

/// The other chunks are in a legal order by now.
pub(super) fn mend(setting: Setting, chunks: &mut Vec<FoundChunk>, edits: &mut Edits) -> Result<()> {
    let position = |kind| chunks.iter().position(|chunk: &FoundChunk| chunk.kind == kind);
    let data_start = position(ChunkType::IDAT).unwrap_or_default();
    let declared = position(AnimationControl::TYPE).and_then(|index| chunks[index].integer(0));
    let numbered = chunks.iter().enumerate().filter(|(_, chunk)| chunk.is_numbered());
    let mut sequence: Vec<_> =
        numbered.map(|(index, chunk)| Numbered { chunk: chunk.clone(), is_early: index < data_start }).collect();
    if let Some(short) = sequence.iter().find(|numbered| numbered.chunk.data.len() < 4) {
        return refuse(format!("a frame is lost: its {} is too short to have a number", short.chunk.kind));
    }
    if declared.is_none() && setting.has_gap && !sequence.is_empty() {
        return refuse("the animation is lost: the file has frames, but its acTL is damaged or gone");
    }
    let is_complete = put_in_order(&mut sequence, edits);

    let frames = sequence.iter().filter(|numbered| numbered.chunk.kind == FrameControl::TYPE).count() as u32;
    // A count that is wrong while nothing else is, is the writer's slip.
    if let Some(declared) =
        declared.filter(|&declared| declared > frames && (setting.may_have_lost_frames || !is_complete))
    {
        return refuse(format!("frames are lost: the file has {frames} of its {declared}"));
    }
    if sequence.is_empty() {
        edits.drop_chunks(chunks, |chunk| (chunk.kind == AnimationControl::TYPE).then_some("the file has no frame"));
        return Ok(());
    }
    if let Some(declared) = declared.filter(|&declared| declared != frames) {
        for control in chunks.iter_mut().filter(|chunk| chunk.kind == AnimationControl::TYPE) {
            control.set_integer(0, frames);
            edits.note_about(control, format_args!("set the number of frames in acTL to {frames}, from {declared}"));
        }
    }

    let mut mended = Vec::new();
    let mut has_static_frame = false;
    let starts_no_frame = |_: &Numbered, next: &Numbered| next.chunk.kind == ChunkType::FDAT;
    for (number, frame) in (1..).zip(sequence.chunk_by(starts_no_frame)) {
        match frame {
            [first, ..] if first.chunk.kind == ChunkType::FDAT => return refuse("the first frame's fcTL is lost"),
            // Only the static image's fcTL has no fdAT. One that comes late may instead have lost its data.
            [control]
                if number == 1
                    && (control.is_early || (is_complete && !setting.may_have_lost_frames && frames > 1)) =>
            {
                has_static_frame = true;
                mended.push(control.chunk.clone());
            }
            [_] => return refuse(format!("frame {number} is lost: it has no fdAT")),
            [control, data, ..] if number == 1 && control.is_early && !data.is_early => {
                return refuse("there is no telling whether the first fcTL is misplaced or the second is lost");
            }
            _ => mended.extend(mend_frame(number, frame, setting, edits)?),
        }
    }
    let early = sequence.iter().filter(|numbered| numbered.is_early).count();
    if early != usize::from(has_static_frame) || sequence[0].is_early != has_static_frame {
        edits.note_about(&sequence[0].chunk, "moved the animation's chunks to their side of IDAT");
    }
    for (number, chunk) in (0..).zip(&mut mended) {
        chunk.set_integer(0, number);
    }
    put_back(mended, has_static_frame, chunks);
    Ok(())
}

/// Returns whether the numbers show that no chunk is missing. If they don't, the order in the file has to do.
fn put_in_order(sequence: &mut Vec<Numbered>, edits: &mut Edits) -> bool {
    let number = |numbered: &Numbered| numbered.chunk.integer(0);
    let mut seen = HashSet::new();
    let is_new: Vec<_> =
        sequence.iter().map(|numbered| seen.insert((numbered.chunk.kind, &numbered.chunk.data))).collect();
    let distinct = sequence.iter().zip(&is_new).filter(|&(_, &is_new)| is_new);
    let mut numbers: Vec<_> = distinct.map(|(numbered, _)| number(numbered)).collect();
    numbers.sort_unstable();
    if !(0..).zip(numbers).all(|(expected, number)| number == Some(expected)) {
        edits.note_about(&sequence[0].chunk, "numbered the animation's chunks in the order that they stand in");
        return false;
    }
    let mut is_new = is_new.into_iter();
    sequence.retain(|numbered| {
        let is_new = is_new.next() == Some(true);
        if !is_new {
            edits.note(format!("dropped {}: it repeats an earlier one", numbered.chunk.kind));
        }
        is_new
    });
    if !sequence.is_sorted_by_key(number) {
        sequence.sort_by_key(number);
        edits.note_about(&sequence[0].chunk, "put the animation's chunks in the order of their numbers");
    }
    true
}

/// `frame` is an fcTL and its fdAT chunks.
fn mend_frame(number: u32, frame: &[Numbered], setting: Setting, edits: &mut Edits) -> Result<Vec<FoundChunk>> {
    let mut control = frame[0].chunk.clone();
    let (Some(width), Some(height)) = (control.integer(FRAME_WIDTH), control.integer(FRAME_HEIGHT)) else {
        return refuse(format!("frame {number} is lost: its fcTL is too short"));
    };
    if !(1..=setting.header.width).contains(&width) || !(1..=setting.header.height).contains(&height) {
        return refuse(format!("frame {number} can't be placed: it is {width}x{height}"));
    }
    let declared = Declared {
        name: &format!("the data of frame {number}"),
        by: FrameControl::TYPE,
        header: Header { width, height, ..setting.header },
        is_confirmed: setting.is_header_confirmed && control.is_confirmed(),
    };
    let data_chunks = frame[1..].iter().map(|numbered| numbered.chunk.clone()).collect();
    let mended = image_data::mend(data_chunks, declared, edits)?;
    control.set_integer(FRAME_HEIGHT, mended.height);
    Ok([control].into_iter().chain(mended.chunks).collect())
}

/// Puts the sequence in the places where the file had such chunks, as far as those are legal.
fn put_back(sequence: Vec<FoundChunk>, has_static_frame: bool, chunks: &mut Vec<FoundChunk>) {
    let mut sequence = sequence.into_iter();
    let mut static_frame = if has_static_frame { sequence.next() } else { None };
    let mut is_early = true;
    for chunk in std::mem::take(chunks) {
        if chunk.is_numbered() {
            chunks.extend(if is_early { static_frame.take() } else { sequence.next() });
            continue;
        }
        if chunk.kind == ChunkType::IDAT {
            chunks.extend(static_frame.take());
            is_early = false;
        }
        chunks.push(chunk);
    }
    chunks.extend(sequence);
}
