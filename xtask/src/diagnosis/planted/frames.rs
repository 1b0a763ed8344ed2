//! Animation.

use super::{
    Bug::*,
    Bugs, Result,
    chunks::File,
    number, require,
    samples::{Picture, Pixel},
    scanlines,
};
use pngcert::{Answer, Frame};

/// A frame's fcTL, without its sequence number, and its stream. That of the static image has no stream.
struct Stored<'a> {
    control: &'a [u8],
    stream: Option<Vec<u8>>,
}

/// Adds the frames to the answer, up to the first fault.
pub fn play(file: &File, still: &Picture, answer: &mut Answer, bugs: &Bugs) -> Result<()> {
    let Some(control) = file.ancillary.iter().find(|chunk| chunk.kind == b"acTL" && !chunk.is_after_data) else {
        return Ok(());
    };
    require(control.data.len() == 8, "wrong acTL length")?;
    answer.plays = Some(number(&control.data[4..]) as u32);
    let frames = collect(file, bugs)?;
    require(frames.len() == number(&control.data[..4]), "wrong number of frames")?;
    if bugs.has(HiddenImageIsShown) && frames.first().is_some_and(|first| first.stream.is_some()) {
        answer.frames.push(Frame::new(still.image(file.depth)));
    }
    let mut canvas = Picture::clear([file.width, file.height]);
    for frame in frames {
        answer.frames.push(compose(file, still, &frame, &mut canvas, bugs)?);
    }
    Ok(())
}

fn collect<'a>(file: &File<'a>, bugs: &Bugs) -> Result<Vec<Stored<'a>>> {
    let mut frames: Vec<Stored> = Vec::new();
    let numbered = file.ancillary.iter().filter(|chunk| matches!(chunk.kind, b"fcTL" | b"fdAT"));
    for (due, chunk) in numbered.enumerate() {
        let (sequence, data) = chunk.data.split_at_checked(4).ok_or("no sequence number")?;
        require(number(sequence) == due || bugs.has(SequenceUnchecked), "out of sequence")?;
        if chunk.kind == b"fcTL" {
            require(data.len() == 22, "wrong fcTL length")?;
            frames.push(Stored { control: data, stream: chunk.is_after_data.then(Vec::new) });
            continue;
        }
        let stream = frames.last_mut().and_then(|frame| frame.stream.as_mut()).ok_or("fdAT without fcTL")?;
        if stream.is_empty() || !bugs.has(ReadsFirstFdatAlone) {
            stream.extend(data);
        }
    }
    Ok(frames)
}

fn compose(file: &File, still: &Picture, frame: &Stored, canvas: &mut Picture, bugs: &Bugs) -> Result<Frame> {
    let [width, height, mut left, mut top] = [0, 4, 8, 12].map(|at| number(&frame.control[at..at + 4]));
    let &[.., dispose @ 0..3, blend @ 0..2] = frame.control else { return Err("unknown operation") };
    require(width > 0 && height > 0 && left + width <= file.width && top + height <= file.height, "bad region")?;
    if bugs.has(OffsetsSwapped) {
        (left, top) = (top.min(file.width - width), left.min(file.height - height));
    }
    let is_interlaced = file.is_interlaced && !bugs.has(FramesNotInterlaced);
    let mut own = match &frame.stream {
        Some(stream) => scanlines::decode(file, [width, height], is_interlaced, stream, bugs)?,
        None => still.clone(),
    };
    require([own.width, own.height] == [width, height], "bad region")?;

    let mut shown = canvas.clone();
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        let below = canvas.at(left + x, top + y);
        let drawn = if blend == 1 && !bugs.has(OverReplaces) { over(*own.at(x, y), *below) } else { *own.at(x, y) };
        *shown.at(left + x, top + y) = drawn;
        match dispose {
            0 => *below = drawn,
            1 if bugs.has(BackgroundKeeps) => *below = drawn,
            2 if !bugs.has(PreviousClears) => {}
            _ => *below = [0; 4],
        }
    }
    let first_byte = usize::from(bugs.has(DelayInOneByte));
    let mut composed = Frame::new(shown.image(file.depth));
    composed.delay = Some([16, 18].map(|at| number(&frame.control[at + first_byte..at + 2]) as u32));
    Ok(composed)
}

fn over(source: Pixel, below: Pixel) -> Pixel {
    let [top, bottom] = [source[3], below[3]].map(|alpha| f64::from(alpha) / 65535.0);
    let alpha = top + bottom * (1.0 - top);
    let mix = |at: usize| (f64::from(source[at]) * top + f64::from(below[at]) * (alpha - top)) / alpha;
    if top == 0.0 { below } else { [mix(0), mix(1), mix(2), alpha * 65535.0].map(|sample| sample.round() as u16) }
}
