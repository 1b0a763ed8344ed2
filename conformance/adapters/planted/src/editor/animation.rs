//! Reads and writes the image data, with the frames if there are any.

use super::document::Document;
use super::{Fault, Liberty, decode};
use crate::chunk::{Chunk, long, longs};
use crate::image::{Colour, Format, Picture};
use crate::{Result, scanlines, zlib};

// Places in fcTL.
const DENOMINATOR: std::ops::Range<usize> = 22..24;
const DISPOSE: usize = 24;
const BLEND: usize = 25;

pub struct Frame {
    /// The data of its fcTL. A static image that is no frame has none.
    pub control: Option<Vec<u8>>,
    pub picture: Picture,
}

pub fn read(chunks: &[Chunk], format: &Format, canvas: [usize; 2]) -> Result<Vec<Frame>> {
    let actl = chunks.iter().find(|chunk| chunk.is(b"acTL") && !Liberty::NoAnimation.on());
    let mut streams: Vec<(Option<&[u8]>, Vec<u8>)> = vec![(None, Vec::new())];
    let (mut sequence, mut seen_idat, mut ended) = (0, false, false);
    for chunk in chunks {
        if chunk.is(b"IDAT") {
            ended |= Fault::EmptyIdatEndsData.on() && chunk.data.is_empty();
            streams[0].1.extend(chunk.data.iter().filter(|_| !ended));
            seen_idat = true;
        }
        if actl.is_none() || !matches!(&chunk.kind, b"fcTL" | b"fdAT") {
            continue;
        }
        if long(&chunk.data, 0) != sequence {
            return Err("wrong sequence number".into());
        }
        sequence += 1;
        match (&chunk.kind, &mut streams[..]) {
            (b"fcTL", _) if seen_idat => streams.push((Some(&chunk.data), Vec::new())),
            (b"fcTL", [(control @ None, _)]) => *control = Some(&chunk.data),
            (b"fdAT", [_, .., (_, stream)]) => stream.extend(&chunk.data[4..]),
            _ => return Err("an animation chunk is out of place".into()),
        }
    }
    let count = streams.iter().filter(|(control, _)| control.is_some()).count();
    if actl.is_some_and(|actl| count == 0 || long(&actl.data, 0) as usize != count) {
        return Err("wrong number of frames".into());
    }
    let frame = |(index, (control, stream)): (usize, (Option<&[u8]>, Vec<u8>))| {
        let size = control.map_or(Ok(canvas), |control| size(control, canvas, index == 0))?;
        Ok(Frame { control: control.map(<[u8]>::to_vec), picture: decode::picture(&stream, format, size)? })
    };
    streams.into_iter().enumerate().map(frame).collect()
}

fn size(control: &[u8], canvas: [usize; 2], whole: bool) -> Result<[usize; 2]> {
    let [width, height, x, y] = [4, 8, 12, 16].map(|at| long(control, at) as usize);
    let inside = x + width <= canvas[0] && y + height <= canvas[1] && (!whole || [width, height] == canvas);
    if inside && control[DISPOSE] <= 2 && control[BLEND] <= 1 {
        Ok([width, height])
    } else {
        Err("illegal fcTL".into())
    }
}

pub fn write(document: &Document, format: &Format) -> Vec<Chunk> {
    let mut frames: Vec<&Frame> = document.frames.iter().collect();
    if Fault::RepeatedFrameDropped.on() {
        frames.dedup_by(|later, earlier| earlier.control.is_some() && later.picture == earlier.picture);
    }
    let mut chunks = Vec::new();
    if let Some(plays) = document.plays() {
        let count = frames.iter().filter(|frame| frame.control.is_some() || Fault::HiddenImageCounted.on()).count();
        chunks.push(Chunk::new(b"acTL", longs(&[count as u32, if Fault::PlaysForgotten.on() { 0 } else { plays }])));
    }
    let mut sequence = 0;
    for (index, frame) in frames.into_iter().enumerate() {
        if let Some(control) = &frame.control {
            if Fault::SequenceNotRenumbered.on() {
                sequence = long(control, 0);
            }
            chunks.push(fctl(control, sequence, format));
            sequence += 1;
        }
        let stale = index > 0 && Fault::FramesStayInterlaced.on();
        let interlaced = if stale { document.format.interlaced } else { format.interlaced };
        let stream = zlib::compress(&scanlines::write(&frame.picture, &Format { interlaced, ..format.clone() }));
        for piece in stream.chunks(if Liberty::TinyChunks.on() { 7 } else { 1 << 30 }) {
            if index == 0 {
                chunks.push(Chunk::new(b"IDAT", piece));
            } else {
                chunks.push(Chunk::new(b"fdAT", [&longs(&[sequence]), piece].concat()));
                sequence += 1;
            }
        }
    }
    chunks
}

fn fctl(control: &[u8], sequence: u32, format: &Format) -> Chunk {
    let mut data = [&longs(&[sequence]), &control[4..]].concat();
    if data[DENOMINATOR] == [0, 0] && Fault::ZeroDenominatorToOne.on() {
        data[DENOMINATOR].copy_from_slice(&[0, 1]);
    }
    if data[DENOMINATOR] == [0, 0] && Liberty::SpellsOutDelays.on() {
        data[DENOMINATOR].copy_from_slice(&[0, 100]);
    }
    let normalise = sequence == 0 && Liberty::NormalFirstFrame.on();
    if normalise || Fault::DisposePreviousToBackground.on() {
        data[DISPOSE] = data[DISPOSE].min(1);
    }
    if normalise || (Fault::BlendLostWithKey.on() && matches!(format.colour, Colour::Grey | Colour::Rgb)) {
        data[BLEND] = 0;
    }
    Chunk::new(b"fcTL", data)
}
