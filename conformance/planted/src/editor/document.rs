//! What a file says, freed from its format.

use crate::animation::{self, Control, Frame};
use crate::chunk::{self, Chunk, long};
use crate::format::{Colour, Format};
use crate::image::{OPAQUE, Picture, Pixel, rgba, widen};
use crate::{Bug, Liberty, Result, require, scanlines, zlib};

const MOST_PIXELS: usize = 1 << 25;

pub struct Document<'a> {
    chunks: &'a [Chunk],
    pub format: Format,
    pub frames: Vec<Frame>,
    /// Set for an animation.
    pub plays: Option<u32>,
    pub background: Option<Pixel>,
    /// sBIT for red, green, blue and alpha.
    pub significant: Option<[u8; 4]>,
    /// Whether the editor has changed a pixel.
    pub recoloured: bool,
}

impl<'a> Document<'a> {
    pub fn new(chunks: &'a [Chunk]) -> Result<Self> {
        let find = |kind| chunk::find(chunks, kind);
        let (mut format, canvas) = Format::read(&chunks[0].data)?;
        require(canvas[0].saturating_mul(canvas[1]) <= MOST_PIXELS, "the image is too large")?;
        require(!(format.interlaced && Bug::RefusesInterlacing.on()), "the image is interlaced")?;
        if let Some(plte) = find(b"PLTE") {
            format.read_plte(plte)?;
        }
        let entries = match format.colour {
            Colour::Indexed => 1..=1 << format.depth,
            Colour::Rgb | Colour::Rgba => 0..=256,
            Colour::Grey | Colour::GreyAlpha => 0..=0,
        };
        require(entries.contains(&format.palette.len()), "the palette does not suit the format")?;
        let hist = find(b"hIST");
        require(hist.is_none_or(|hist| hist.data.len() == 2 * format.palette.len()), "hIST does not suit the palette")?;
        if let Some(trns) = find(b"tRNS") {
            format.read_trns(trns)?;
        }
        let actl = find(b"acTL").filter(|_| !Liberty::NoAnimation.on() && !Bug::DropsAnimation.on());
        let mut frames = Vec::new();
        for Frame { control, image: stream } in animation::read(chunks, actl, canvas)? {
            let data = zlib::decompress(&stream).ok_or("bad zlib stream")?;
            frames.push(Frame {
                control,
                image: scanlines::read(&data, control.map_or(canvas, |it| it.size()), &format)?,
            });
        }
        // hIST ties an image to its palette, which may lack the colours that blending makes.
        if Liberty::ComposesFrames.on() && hist.is_none() {
            compose(&mut frames, canvas, format.depth.max(8));
        }
        Ok(Self {
            chunks,
            frames,
            plays: actl.map(|actl| long(&actl.data, 4)),
            background: find(b"bKGD").map(|bkgd| background(bkgd, &format)).transpose()?,
            significant: find(b"sBIT").map(|sbit| significant(sbit, &format)).transpose()?,
            recoloured: false,
            format,
        })
    }

    pub fn chunk(&self, kind: &[u8; 4]) -> Option<&Chunk> {
        chunk::find(self.chunks, kind)
    }
}

/// Makes each frame the whole canvas, as it is shown.
fn compose(frames: &mut [Frame], size: [usize; 2], depth: u8) {
    let mut canvas = Picture::clear(size);
    for (index, frame) in frames.iter_mut().enumerate() {
        let Some(control) = frame.control else { continue };
        let mut shown = control.compose(&frame.image, &mut canvas);
        shown.pixels.as_flattened_mut().iter_mut().for_each(|v| *v = widen(*v >> (16 - depth), depth));
        frame.control = Some(Control { region: [size[0], size[1], 0, 0], delay: control.delay, ..Control::default() });
        // The static image keeps the colours of its clear pixels.
        if index > 0 {
            frame.image = shown;
        }
    }
}

fn background(bkgd: &Chunk, format: &Format) -> Result<Pixel> {
    if format.colour != Colour::Indexed {
        return format
            .read_colour(bkgd, if Bug::BkgdLowDepthUnscaled.on() { format.depth.max(8) } else { format.depth });
    }
    let [index] = bkgd.data[..] else { return Err("bKGD is no index".into()) };
    let [red, green, blue, _] = *format.palette.get(usize::from(index)).ok_or("bKGD is past the palette")?;
    Ok([red, green, blue, OPAQUE])
}

fn significant(sbit: &Chunk, format: &Format) -> Result<[u8; 4]> {
    let (data, depth) = (&sbit.data, format.sample_depth());
    let suits = data.len() == format.colour.channels().len() && data.iter().all(|bits| (1..=depth).contains(bits));
    require(suits, "sBIT does not suit the format")?;
    Ok(rgba(data, depth))
}
