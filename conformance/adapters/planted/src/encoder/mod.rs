//! The encoder: PAM in, PNG out.

mod animate;
mod meta;
mod pam;
mod reduce;
mod scale;
mod switches;
mod text;

pub use switches::{Fault, Liberty};

use crate::chunk::{self, Chunk};
use crate::image::{Colour, Format, OPAQUE, Picture, Pixel, narrow};
use crate::protocol::{Line, Reply};
use crate::{Result, scanlines, zlib};
use scale::Scale;

pub fn encode(request: &Line, lines: &[Line]) -> Result<Reply> {
    let pam = pam::read(&request.bytes)?;
    let scale = Scale::new(pam.maxval, pam.colour)?;
    let frames: Vec<Picture> = pam.frames.iter().map(|frame| scale.picture(frame, pam.colour)).collect();
    let meta = meta::Meta::read(lines, &scale)?;
    let mut format = reduce::choose(&frames, pam.colour, &scale, &meta);
    format.interlaced = Liberty::Interlace.on() || Fault::EmptyPassHasFilterBytes.on() || Fault::PassSeesLastPass.on();
    if Liberty::SuggestedPalette.on() && matches!(format.colour, Colour::Rgb | Colour::Rgba) {
        format.palette = vec![[0, 0, 0, OPAQUE], [OPAQUE; 4]];
    }

    let mut chunks = vec![format.ihdr(&frames[0])];
    chunks.extend(scale.sbit(&format, pam.colour));
    chunks.extend(meta.before_plte);
    let mut bkgd = meta.background.map(|colour| format.bkgd(&colour));
    chunks.extend(bkgd.take_if(|_| Fault::BkgdBeforePlte.on()));
    chunks.extend(format.plte());
    chunks.extend(trns(&format));
    chunks.extend(bkgd);
    chunks.extend(meta.before_idat);
    if Liberty::PrivateChunk.on() {
        chunks.extend([Chunk::new(b"plNt", *b"\0\xff"), Chunk::new(b"tEXt", *b"Software\0planted")]);
    }
    if frames.len() > 1 || request.value("delays").is_some() {
        chunks.extend(animate::chunks(&frames, &format, request)?);
    } else {
        chunks.extend(idats(&frames[0], &format));
    }
    chunks.extend(meta.after_idat);
    chunks.push(Chunk::new(b"IEND", []));
    Ok(Reply { file: chunk::write(&chunks), warning: None })
}

fn pieces(picture: &Picture, format: &Format) -> Vec<Vec<u8>> {
    let size = if Liberty::TinyChunks.on() { 7 } else { 8192 };
    zlib::compress(&scanlines::write(picture, format)).chunks(size).map(<[u8]>::to_vec).collect()
}

fn idats(picture: &Picture, format: &Format) -> Vec<Chunk> {
    let empty = Liberty::TinyChunks.on().then(Vec::new);
    let pieces = empty.clone().into_iter().chain(pieces(picture, format)).chain(empty);
    pieces.map(|piece| Chunk::new(b"IDAT", piece)).collect()
}

fn trns(format: &Format) -> Option<Chunk> {
    if let Some(key) = &format.key {
        let mut samples = format.colour_samples(key);
        if Fault::KeyBlueFirst.on() {
            samples.reverse();
        }
        return Some(Chunk::of_shorts(b"tRNS", samples));
    }
    let alpha = |entry: &Pixel| narrow(entry[3], 8) as u8;
    let opaque = if Fault::TrnsTrims254.on() { 254 } else { 255 };
    let last = format.palette.iter().rposition(|entry| alpha(entry) < opaque)?;
    Some(Chunk::new(b"tRNS", format.palette[..=last].iter().map(alpha).collect::<Vec<_>>()))
}
