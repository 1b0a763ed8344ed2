//! The image data, with the frames if there are any: reading, composing and writing.

use crate::chunk::{Chunk, long, longs, shorts};
use crate::image::{Picture, Pixel};
use crate::{Bug, Result, require};

pub const KEEP: u8 = 0;
pub const CLEAR: u8 = 1;
pub const RESTORE: u8 = 2;

/// Width, height, x and y, in the order of fcTL.
pub type Region = [usize; 4];

/// An fcTL.
#[derive(Clone, Copy, Default)]
pub struct Control {
    pub sequence: u32,
    pub region: Region,
    pub delay: [u16; 2],
    pub dispose: u8,
    pub is_over: bool,
}

/// The static image comes first in a list of these. If it is no frame, it has no control.
pub struct Frame<T = Picture> {
    pub control: Option<Control>,
    pub image: T,
}

impl Control {
    fn read(fctl: &Chunk, canvas: [usize; 2], is_whole: bool) -> Result<Self> {
        let (26, &[.., dispose @ KEEP..=RESTORE, blend @ 0..=1]) = (fctl.data.len(), &fctl.data[..]) else {
            return Err("illegal fcTL".into());
        };
        let region @ [width, height, x, y] = [4, 8, 12, 16].map(|at| long(&fctl.data, at) as usize);
        let is_inside = width > 0 && height > 0 && x + width <= canvas[0] && y + height <= canvas[1];
        require(is_inside && (!is_whole || [width, height] == canvas), "illegal region")?;
        let delay = [fctl.shorts()[10], fctl.shorts()[11]];
        Ok(Self { sequence: long(&fctl.data, 0), region, delay, dispose, is_over: blend == 1 })
    }

    pub fn size(&self) -> [usize; 2] {
        [self.region[0], self.region[1]]
    }

    /// Draws a frame and disposes of it. Returns what is shown in between.
    pub fn compose(&self, image: &Picture, canvas: &mut Picture) -> Picture {
        let [width, height, mut left, mut top] = self.region;
        if Bug::OffsetsSwapped.on() {
            (left, top) = (top.min(canvas.width - width), left.min(canvas.height - height));
        }
        let mut shown = canvas.clone();
        for (place, &pixel) in image.pixels.iter().enumerate() {
            let at = (top + place / width) * canvas.width + left + place % width;
            let below = &mut canvas.pixels[at];
            shown.pixels[at] = if self.is_over && !Bug::OverReplaces.on() { over(pixel, *below) } else { pixel };
            match self.dispose {
                KEEP => *below = shown.pixels[at],
                CLEAR if Bug::BackgroundKeeps.on() => *below = shown.pixels[at],
                RESTORE if !Bug::PreviousClears.on() => {}
                _ => *below = [0; 4],
            }
        }
        shown
    }
}

fn over(source: Pixel, below: Pixel) -> Pixel {
    let [top, bottom] = [source[3], below[3]].map(|alpha| f64::from(alpha) / 65535.0);
    let alpha = top + bottom * (1.0 - top);
    let mix = |at: usize| (f64::from(source[at]) * top + f64::from(below[at]) * (alpha - top)) / alpha;
    if top == 0.0 { below } else { [mix(0), mix(1), mix(2), alpha * 65535.0].map(|sample| sample.round() as u16) }
}

/// The zlib stream of the static image.
pub fn image_data(chunks: &[Chunk]) -> Vec<u8> {
    let most = if Bug::ReadsFirstIdatAlone.on() { 1 } else { usize::MAX };
    let pieces = chunks.iter().filter(|chunk| chunk.is(b"IDAT")).map(|chunk| &chunk.data[..]).take(most);
    pieces.take_while(|piece| !(piece.is_empty() && Bug::EmptyIdatEndsData.on())).collect::<Vec<_>>().concat()
}

/// The zlib stream of each image. Without an acTL, there is only the static one.
pub fn read(chunks: &[Chunk], actl: Option<&Chunk>, canvas: [usize; 2]) -> Result<Vec<Frame<Vec<u8>>>> {
    let mut frames = vec![Frame { control: None, image: image_data(chunks) }];
    let Some(actl) = actl else { return Ok(frames) };
    let (mut sequence, mut seen_idat) = (0, false);
    for chunk in chunks {
        seen_idat |= chunk.is(b"IDAT");
        if !matches!(&chunk.kind, b"fcTL" | b"fdAT") {
            continue;
        }
        let (number, data) = chunk.data.split_at_checked(4).ok_or("no sequence number")?;
        require(long(number, 0) == sequence || Bug::SequenceUnchecked.on(), "wrong sequence number")?;
        sequence += 1;
        let control = chunk.is(b"fcTL").then(|| Control::read(chunk, canvas, !seen_idat)).transpose()?;
        match (control, &mut frames[..]) {
            (Some(_), _) if seen_idat => frames.push(Frame { control, image: Vec::new() }),
            (Some(_), [first]) if first.control.is_none() => first.control = control,
            (None, [_, .., last]) if !last.image.is_empty() && Bug::ReadsFirstFdatAlone.on() => {}
            (None, [_, .., last]) => last.image.extend(data),
            _ => return Err("an animation chunk is out of place".into()),
        }
    }
    let count = frames.iter().filter(|frame| frame.control.is_some()).count();
    require(actl.data.len() == 8 && count > 0 && long(&actl.data, 0) as usize == count, "wrong number of frames")?;
    Ok(frames)
}

pub fn actl(frames: usize, plays: u32) -> Chunk {
    let plays = if Bug::PlaysIn16Bits.on() { plays % 65536 } else { plays };
    Chunk::new(b"acTL", longs(&[frames as u32, if Bug::PlaysForgotten.on() { 0 } else { plays }]))
}

/// `pieces` gives the zlib stream of the image with this index, cut for chunks.
pub fn write(frames: &[Frame], pieces: impl Fn(usize, &Picture) -> Vec<Vec<u8>>) -> Vec<Chunk> {
    let mut chunks = Vec::new();
    let mut sequence = 0;
    for (index, Frame { control, image }) in frames.iter().enumerate() {
        if let Some(control) = control {
            if Bug::SequenceNotRenumbered.on() {
                sequence = control.sequence;
            }
            let region = longs(&control.region.map(|v| v as u32));
            let operations = vec![control.dispose, control.is_over.into()];
            chunks.push(Chunk::new(b"fcTL", [longs(&[sequence]), region, shorts(control.delay), operations].concat()));
            sequence += 1;
        }
        if index == 0 && !(control.is_some() && Bug::FirstFrameInFdat.on()) {
            chunks.extend(pieces(index, image).into_iter().map(|piece| Chunk::new(b"IDAT", piece)));
            continue;
        }
        let shared = Bug::SplitFdatSharesNumber.on();
        for piece in pieces(index, image) {
            chunks.push(Chunk::new(b"fdAT", [longs(&[sequence]), piece].concat()));
            sequence += u32::from(!shared);
        }
        sequence += u32::from(shared);
    }
    chunks
}
