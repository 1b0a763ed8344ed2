//! What a file says, freed from its format.

use super::animation::{self, Frame};
use super::{Fault, Liberty};
use crate::Result;
use crate::chunk::{Chunk, long};
use crate::image::{Colour, Format, OPAQUE, Pixel, widen};

pub struct Document<'a> {
    chunks: &'a [Chunk],
    pub format: Format,
    /// The static image comes first, whether or not it is a frame.
    pub frames: Vec<Frame>,
    pub background: Option<Pixel>,
    /// sBIT for red, green, blue and alpha.
    pub significant: Option<[u8; 4]>,
    /// Whether the editor has changed a pixel.
    pub recoloured: bool,
}

impl<'a> Document<'a> {
    pub fn new(chunks: &'a [Chunk]) -> Result<Self> {
        let find = |kind| chunks.iter().find(|chunk| chunk.is(kind));
        let mut format = header(&chunks[0].data)?;
        if let Some(plte) = find(b"PLTE") {
            let entry = |rgb: &[u8]| [rgb[0], rgb[1], rgb[2], 255].map(|v| widen(v.into(), 8));
            format.palette = plte.data.chunks(3).map(entry).collect();
        }
        let entries = match format.colour {
            Colour::Indexed => 1..=1 << format.depth,
            Colour::Rgb | Colour::Rgba => 0..=256,
            Colour::Grey | Colour::GreyAlpha => 0..=0,
        };
        if !entries.contains(&format.palette.len()) {
            return Err("the palette does not suit the format".into());
        }
        if find(b"hIST").is_some_and(|hist| hist.data.len() != 2 * format.palette.len()) {
            return Err("hIST does not suit the palette".into());
        }
        if let Some(trns) = find(b"tRNS") {
            transparency(trns, &mut format)?;
        }
        let size = [0, 4].map(|at| long(&chunks[0].data, at) as usize);
        Ok(Self {
            chunks,
            frames: animation::read(chunks, &format, size)?,
            background: find(b"bKGD").map(|bkgd| background(bkgd, &format)).transpose()?,
            significant: find(b"sBIT").map(|sbit| significant(sbit, &format)).transpose()?,
            recoloured: false,
            format,
        })
    }

    pub fn chunk(&self, kind: &[u8; 4]) -> Option<&Chunk> {
        self.chunks.iter().find(|chunk| chunk.is(kind))
    }

    pub fn plays(&self) -> Option<u32> {
        self.chunk(b"acTL").filter(|_| !Liberty::NoAnimation.on()).map(|actl| long(&actl.data, 4))
    }
}

fn header(data: &[u8]) -> Result<Format> {
    let colours = [Colour::Grey, Colour::Rgb, Colour::Indexed, Colour::GreyAlpha, Colour::Rgba];
    let colour = colours.into_iter().find(|&colour| colour as u8 == data[9]).ok_or("unknown colour type")?;
    if !colour.depths().contains(&data[8]) || data[10..12] != [0, 0] || data[12] > 1 {
        return Err("illegal IHDR".into());
    }
    Ok(Format { interlaced: data[12] == 1, ..Format::new(colour, data[8]) })
}

/// The colour in a tRNS or bKGD of a format without indices.
fn colour(chunk: &Chunk, format: &Format, depth: u8) -> Result<Pixel> {
    let count = if format.colour.is_grey() { 1 } else { 3 };
    if chunk.data.len() != 2 * count {
        return Err("a colour does not suit the format".into());
    }
    let samples = chunk.shorts();
    let sample = |channel: usize| widen(samples[channel % count] & (u16::MAX >> (16 - depth)), depth);
    Ok([sample(0), sample(1), sample(2), OPAQUE])
}

fn transparency(trns: &Chunk, format: &mut Format) -> Result<()> {
    match format.colour {
        Colour::Indexed if trns.data.len() <= format.palette.len() => {
            let rest = trns.data.last().filter(|_| Fault::ShortTrnsRepeats.on()).unwrap_or(&255);
            for (index, entry) in format.palette.iter_mut().enumerate() {
                entry[3] = widen((*trns.data.get(index).unwrap_or(rest)).into(), 8);
            }
        }
        Colour::Grey | Colour::Rgb => {
            let beyond = trns.shorts().iter().any(|&v| u32::from(v) >> format.depth != 0);
            format.key = Some(colour(trns, format, format.depth)?).filter(|_| !(beyond && Fault::KeyUnmasked.on()));
        }
        _ => return Err("tRNS does not suit the format".into()),
    }
    Ok(())
}

fn background(bkgd: &Chunk, format: &Format) -> Result<Pixel> {
    if format.colour != Colour::Indexed {
        return colour(bkgd, format, if Fault::BkgdLowDepthUnscaled.on() { format.depth.max(8) } else { format.depth });
    }
    let [index] = bkgd.data[..] else { return Err("bKGD is no index".into()) };
    let [red, green, blue, _] = *format.palette.get(usize::from(index)).ok_or("bKGD is past the palette")?;
    Ok([red, green, blue, OPAQUE])
}

fn significant(sbit: &Chunk, format: &Format) -> Result<[u8; 4]> {
    let (data, depth) = (&sbit.data, format.sample_depth());
    if data.len() != format.colour.channels().len() || !data.iter().all(|bits| (1..=depth).contains(bits)) {
        return Err("sBIT does not suit the format".into());
    }
    let alpha = if format.colour.has_alpha() { data[data.len() - 1] } else { depth };
    Ok(if format.colour.is_grey() { [data[0], data[0], data[0], alpha] } else { [data[0], data[1], data[2], alpha] })
}
