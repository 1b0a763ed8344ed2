//! The encoder: it scales a picture's samples, and writes them in the smallest format that holds them.

mod animate;
mod meta;
mod scale;

use crate::animation::{self, Frame};
use crate::chunk::{self, Chunk};
use crate::format::{Colour, Format};
use crate::image::{OPAQUE, Picture};
use crate::reduce::{self, Survey};
use crate::{Bug, Liberty, Planted, Result, require, scanlines, zlib};
use meta::Metadata;
use pngcert::{Claims, Encoder, Meta, Source, Written};
use scale::Scale;

impl Encoder for Planted {
    fn claims(&self) -> Claims {
        self.switch_on();
        let named: &[_] = if Liberty::ClaimsByName.on() { &["gAMA", "bKGD", "tEXt"] } else { &[] };
        Claims::new("planted", &[&["acTL", "timing", "meta"], named].concat())
    }

    fn encode(&mut self, source: &Source) -> Written {
        self.switch_on();
        let mut values = if Liberty::DropsMetadata.on() { Vec::new() } else { source.meta.clone() };
        match values.iter().find(|value| value.kind() == "gAMA") {
            Some(gamma) => self.gamma = Some(gamma.clone()),
            None => values.extend(self.gamma.clone().filter(|_| Bug::GammaOutlivesPicture.on())),
        }
        encode(source, &values).map_or_else(Written::error, Written::file)
    }
}

fn encode(source: &Source, values: &[Meta]) -> Result<Vec<u8>> {
    require(!Liberty::OnlyRgb8.on() || (source.channels, source.max) == (3, 255), "only 8-bit RGB")?;
    let input = Colour::direct(source.channels < 3, source.channels % 2 == 0);
    let scale = Scale::new(source.max, input)?;
    let count = if Bug::OnlyFirstFrame.on() { 1 } else { source.images.len() };
    let pictures: Vec<Picture> = (0..count).map(|index| scale.picture(source, index)).collect();
    let meta = Metadata::read(values, &scale)?;
    let mut format = choose_format(&pictures, input, &scale, &meta);
    format.interlaced = Liberty::Interlace.on();
    reduce::add_entries(&mut format, [OPAQUE, 0, OPAQUE, 0]);

    let mut chunks = vec![format.ihdr(&pictures[0])];
    chunks.extend(scale.sbit(&format, input));
    chunks.extend(meta.before_plte);
    let bkgd_format = if Bug::BkgdOfInputType.on() { &Format::new(input, scale.depth) } else { &format };
    let mut bkgd = meta.background.map(|colour| bkgd_format.bkgd(&colour));
    chunks.extend(bkgd.take_if(|_| Bug::BkgdBeforePlte.on()));
    chunks.extend(format.plte());
    chunks.extend(format.trns());
    chunks.extend(bkgd);
    chunks.extend(meta.before_idat);
    let software = Chunk::new(b"tEXt", *b"Software\0planted");
    if Liberty::PrivateChunk.on() {
        chunks.extend([Chunk::new(b"plNt", *b"\0\xff"), software.clone()]);
    }
    let frames = match &source.timing {
        Some(timing) if !Bug::OnlyFirstFrame.on() => {
            let frames = animate::frames(&pictures, &timing.delays, &format);
            let written = frames.iter().filter(|frame| frame.control.is_some()).count();
            chunks.push(animation::actl(if Bug::RepeatedFrameCounted.on() { count } else { written }, timing.plays));
            frames
        }
        _ => pictures.into_iter().map(|image| Frame { control: None, image }).collect(),
    };
    let first_idat = chunks.len();
    chunks.extend(animation::write(&frames, |index, picture| pieces(picture, &format, index == 0)));
    if Bug::TextAmongIdats.on() {
        chunks.insert(first_idat + 1, software);
    }
    chunks.extend(meta.after_idat);
    chunks.push(Chunk::new(b"IEND", []));
    Ok(chunk::write(&chunks))
}

fn choose_format(pictures: &[Picture], input: Colour, scale: &Scale, meta: &Metadata) -> Format {
    if Liberty::NoReduction.on() {
        return Format::new(input, scale.depth);
    }
    if let Some(format) = reduce::expanded(input, scale.depth, meta.has_profile) {
        return format;
    }
    let survey = Survey::new(pictures.iter().collect(), meta.background);
    let (may_merge, may_index) = reduce::profile_allows(meta.has_profile, input);
    let grey = input.is_grey() || (may_merge && survey.is_grey());
    let direct = survey.direct(grey, |_, depth| depth >= scale.least_depth());
    let indexed = (may_index && direct.depth <= 8).then(|| survey.indexed(|_| 0)).flatten();
    indexed.filter(|indexed| survey.size(indexed) < survey.size(&direct)).unwrap_or(direct)
}

fn pieces(picture: &Picture, format: &Format, is_idat: bool) -> Vec<Vec<u8>> {
    let stream = zlib::compress(&scanlines::write(picture, format));
    let pieces = stream.chunks(if Liberty::TinyChunks.on() { 7 } else { 8192 }).map(<[u8]>::to_vec);
    let pieces = pieces.filter(|piece| piece.len() > 1 || !Bug::LoneLastByteLost.on());
    let empty = (is_idat && Liberty::TinyChunks.on()).then(Vec::new);
    empty.clone().into_iter().chain(pieces).chain(empty).collect()
}
