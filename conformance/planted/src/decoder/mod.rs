//! The decoder. It stops at an error in a critical chunk, and passes over one in any other.

mod inflate;
mod metadata;
mod rare;
mod viewer;

pub use rare::Layer;

use crate::chunk::{self, Chunk, long};
use crate::format::{Colour, Format};
use crate::image::{OPAQUE, Picture};
use crate::{Bug, Liberty, Planted, Result, animation, require, scanlines};
use pngcert::{Answer, Claims, Decoder, Frame, Image, Request};

const MOST_PIXELS: usize = 1 << 22;

impl Decoder for Planted {
    fn claims(&self) -> Claims {
        self.switch_on();
        if Bug::among(Bug::DISPLAY).is_some() || Liberty::among(Liberty::DISPLAY).is_some() {
            return Claims::new("planted", &["display", "tRNS", "gAMA", "cHRM", "sRGB", "iCCP", "cICP"]);
        }
        Claims::new("planted", &["tRNS", "acTL", "timing", "meta", "gAMA", "pHYs", "tEXt"])
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        self.switch_on();
        decode(file, request).and_then(|answer| rare::spoil(answer, file)).unwrap_or_else(Answer::error)
    }
}

fn decode(file: &[u8], request: &Request) -> Result<Answer> {
    let chunks = chunk::read(file)?;
    let (mut format, size) = Format::read(&chunks[0].data)?;
    let idat = chunk::position(&chunks, b"IDAT").ok_or("no IDAT")?;
    for (at, chunk) in chunks.iter().enumerate().skip(1) {
        take(chunk, at > idat, &mut format)?;
    }
    if size[0].saturating_mul(size[1]) > MOST_PIXELS {
        return Ok(Answer::limit("too many pixels"));
    }
    if let Some(trns) = chunks.iter().rfind(|chunk| chunk.is(b"tRNS") && !Bug::IgnoresTrns.on()) {
        format.read_trns(trns).ok();
    }
    // #13Decoders.Errors: an index past the palette is shown as opaque black.
    if !Bug::PanicsPastPalette.on() {
        format.palette.resize(256, [0, 0, 0, OPAQUE]);
    }

    let still = image(&picture(&animation::image_data(&chunks), size, &format)?, &format);
    let mut answer = Answer::image(if request.display { viewer::show(still, &format, file)? } else { still });
    if let Some(actl) = chunk::find(&chunks[..idat], b"acTL") {
        if let Err(reason) = play(&chunks, actl, size, &format, &mut answer) {
            answer.warnings.push(reason.to_string());
        }
    }
    answer.meta = chunks.iter().filter_map(metadata::read).collect();
    Ok(answer)
}

/// Takes a palette, and refuses a chunk that the decoder can't go on after.
fn take(chunk: &Chunk, is_after_data: bool, format: &mut Format) -> Result<()> {
    match &chunk.kind {
        b"IHDR" => Err("a second IHDR".into()),
        b"PLTE" if format.colour != Colour::Indexed && Bug::RefusesSuggestedPalette.on() => Err("needless PLTE".into()),
        b"PLTE" => format.read_plte(chunk),
        b"IDAT" => require(!(Bug::RefusesEmptyIdat.on() && chunk.data.is_empty()), "empty IDAT"),
        b"IEND" | b"acTL" | b"fcTL" | b"fdAT" => Ok(()),
        _ if chunk.is_critical() => require(Bug::IgnoresUnknownCritical.on(), "unknown chunk"),
        _ if chunk.is_private() && Bug::RefusesUnknownAncillary.on() => Err("unknown chunk".into()),
        _ if is_after_data && Bug::RefusesChunkAfterData.on() => Err("late chunk".into()),
        b"tEXt" if Bug::RefusesEmptyText.on() && metadata::read(chunk).is_some_and(|it| it.get_bytes().is_empty()) => {
            Err("no text".into())
        }
        _ => Ok(()),
    }
}

fn picture(stream: &[u8], size: [usize; 2], format: &Format) -> Result<Picture> {
    scanlines::read(&inflate::inflate(stream, scanlines::data_size(size, format))?, size, format)
}

/// In 8 bits, unless the file has 16.
fn image(picture: &Picture, format: &Format) -> Image {
    let samples = picture.pixels.as_flattened().iter();
    let bytes = match format.depth {
        16 => chunk::shorts(samples.copied()),
        _ => samples.map(|&sample| ((u32::from(sample) + 128) / 257) as u8).collect(),
    };
    Image::new(picture.width as u32, picture.height as u32, format.depth.max(8), bytes).expect("the bytes fit the size")
}

/// Adds the frames to the answer, up to the first error.
fn play(chunks: &[Chunk], actl: &Chunk, size: [usize; 2], format: &Format, answer: &mut Answer) -> Result<()> {
    let frames = animation::read(chunks, Some(actl), size)?;
    answer.plays = Some(long(&actl.data, 4));
    let mut canvas = Picture::clear(size);
    for (index, frame) in frames.into_iter().enumerate() {
        let Some(control) = frame.control else {
            answer.frames.extend(answer.image.clone().filter(|_| Bug::HiddenImageIsShown.on()).map(Frame::new));
            continue;
        };
        let interlaced = format.interlaced && (index == 0 || !Bug::FramesNotInterlaced.on());
        let own = picture(&frame.image, control.size(), &Format { interlaced, ..format.clone() })?;
        let mut shown = Frame::new(image(&control.compose(&own, &mut canvas), format));
        shown.delay = Some(control.delay.map(|v| if Bug::ReadsDelayInOneByte.on() { v % 256 } else { v }.into()));
        answer.frames.push(shown);
    }
    Ok(())
}
