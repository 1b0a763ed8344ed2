//! Frames, and the datastream around them.

use crate::{
    ancillary,
    format::{Image, Pixel, full},
    scanlines::scanlines,
    traits::{Fault::*, Liberty::*, Model},
    zlib,
};
use pngcert::{Claims, Encoder, Source, Written};
use std::ops::Range;

pub type Chunk = (&'static [u8; 4], Vec<u8>);

pub fn longs(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

pub fn shorts(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

impl Encoder for Model {
    fn claims(&self) -> Claims {
        Claims::new("model", &["acTL", "timing", "meta", "gAMA", "iCCP", "bKGD", "pHYs", "tIME", "tEXt", "iTXt"])
    }

    fn encode(&mut self, source: &Source) -> Written {
        let model = *self;
        if model.takes(OnlyRgb8) && (source.channels, source.max) != (3, 255) {
            return Written::error("only 8-bit RGB");
        }
        let image = Image::new(model, source);
        let width = if model.has(WidthIn16Bits) { source.width & 0xffff } else { source.width };
        let fields = [image.bit_depth(), image.colour_type(), 0, 0, model.takes(Interlaces).into()];
        let mut chunks = vec![(b"IHDR", [&longs(&[width, source.height])[..], &fields].concat())];
        chunks.extend(ancillary::chunks(model, source, &image));
        if source.images.len() > 1 && !model.has(OnlyFirstFrame) {
            chunks.extend(animation(model, source, &image));
        } else {
            chunks.extend(static_image(model, source, &image));
        }
        if !model.has(NoIend) {
            chunks.push((b"IEND", Vec::new()));
        }
        Written::file(framed(model, &chunks))
    }
}

fn framed(model: Model, chunks: &[Chunk]) -> Vec<u8> {
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, data) in chunks {
        let covered = [&name[..], data].concat();
        let crc = crc32fast::hash(if model.has(CrcOmitsType) { data } else { &covered });
        file.extend([longs(&[data.len() as u32]), covered, longs(&[crc])].concat());
    }
    if model.has(BufferWrittenWhole) {
        file.resize(file.len().next_multiple_of(512), 0);
    }
    file
}

/// The compressed rectangle, cut for chunks.
fn pieces(model: Model, image: &Image, rows: &[&[Pixel]]) -> Vec<Vec<u8>> {
    let stream = zlib::compress(model, &scanlines(model, image, rows));
    let mut pieces: Vec<_> = stream.chunks(if model.takes(ShortChunks) { 97 } else { 8192 }).map(Vec::from).collect();
    if model.has(LoneLastByteLost) {
        pieces.retain(|piece| piece.len() > 1);
    }
    if model.takes(ShortChunks) {
        pieces.push(Vec::new());
    }
    pieces
}

fn static_image(model: Model, source: &Source, image: &Image) -> Vec<Chunk> {
    let rows: Vec<_> = image.frames[0].chunks(source.width as usize).collect();
    let mut chunks: Vec<_> = pieces(model, image, &rows).into_iter().map(|piece| (b"IDAT", piece)).collect();
    if model.has(TextAmongImageData) {
        chunks.insert(1, (b"tEXt", b"Software\0Model".to_vec()));
    }
    chunks
}

/// The images that get a frame, each with its delay.
fn timeline(model: Model, source: &Source, image: &Image) -> Vec<(usize, [u16; 2])> {
    let delays = &source.timing.as_ref().expect("timing is claimed").delays;
    let mut timeline: Vec<(usize, [u16; 2])> = Vec::new();
    for (index, &delay) in delays.iter().enumerate() {
        match timeline.last_mut() {
            Some((last, total))
                if model.takes(JoinsFrames) && image.frames[*last] == image.frames[index] && total[1] == delay[1] =>
            {
                total[0] += if model.has(JoinLosesDelay) { 0 } else { delay[0] };
            }
            _ => timeline.push((index, if model.has(DelayUpsideDown) { [delay[1], delay[0]] } else { delay })),
        }
    }
    timeline
}

/// The columns and the rows in which two frames differ, or one pixel.
fn change(model: Model, width: usize, before: &[Pixel], after: &[Pixel]) -> [Range<usize>; 2] {
    let compared = if model.has(CropIgnoresAlpha) { 3 } else { 4 };
    let changed: Vec<_> = (0..after.len()).filter(|&at| before[at][..compared] != after[at][..compared]).collect();
    let span = |places: Vec<usize>| {
        let [first, last] = [places.iter().min(), places.iter().max()].map(|place| place.copied().unwrap_or(0));
        first..(last + usize::from(!model.has(CropOneShort))).max(first + 1)
    };
    [span(changed.iter().map(|at| at % width).collect()), span(changed.iter().map(|at| at / width).collect())]
}

fn animation(model: Model, source: &Source, image: &Image) -> Vec<Chunk> {
    let (width, height) = (source.width as usize, source.height as usize);
    let timeline = timeline(model, source, image);
    let count = if model.has(CountsJoinedFrames) { source.images.len() } else { timeline.len() };
    let plays = source.timing.as_ref().map_or(0, |timing| timing.plays);
    let plays = if model.has(PlaysIn16Bits) { plays & 0xffff } else { plays };
    let mut chunks = vec![(b"acTL", longs(&[count as u32, plays]))];
    if model.takes(SeparateStaticImage) {
        chunks.extend(static_image(model, source, image));
    }

    let mut sequence = 0;
    for (index, delay) in timeline {
        let mut pixels = image.frames[index].clone();
        let mut area = [0..width, 0..height];
        let mut is_over = false;
        if let Some(before) = index.checked_sub(1).map(|last| &image.frames[last]) {
            if model.takes(Crops) {
                area = change(model, width, before, &pixels);
            }
            let covers = before.iter().zip(&pixels).all(|(old, new)| old == new || new[3] == full(image.depth));
            is_over = model.takes(BlendsOver) && image.colour_type() >= 4 && (covers || model.has(AlwaysBlendsOver));
            if is_over {
                pixels.iter_mut().zip(before).filter(|(new, old)| new == old).for_each(|(new, _)| *new = [0; 4]);
            }
        }
        let [columns, rows] = area;
        let numbers = [sequence, columns.len(), rows.len(), columns.start, rows.start].map(|number| number as u32);
        chunks.push((b"fcTL", [longs(&numbers), shorts(&delay), vec![0, is_over.into()]].concat()));
        sequence += 1;
        if index == 0 && !model.takes(SeparateStaticImage) && !model.has(FirstFrameInFdat) {
            chunks.extend(static_image(model, source, image));
            continue;
        }
        let rows: Vec<_> = rows.map(|y| &pixels[y * width..][columns.clone()]).collect();
        for piece in pieces(model, image, &rows) {
            chunks.push((b"fdAT", [longs(&[sequence as u32]), piece].concat()));
            sequence += usize::from(!model.has(OneNumberForEachFrame));
        }
        sequence += usize::from(model.has(OneNumberForEachFrame));
    }
    chunks
}
