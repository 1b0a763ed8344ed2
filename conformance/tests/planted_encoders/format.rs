//! From the source to the PNG image: scaling, and the choice of a format.

use crate::traits::{Fault::*, Liberty::*, Model};
use pngcert::Source;
use std::collections::BTreeSet;

pub type Pixel = [u16; 4];

pub struct Image {
    pub frames: Vec<Vec<Pixel>>,
    pub background: Option<Pixel>,
    /// Of the samples, and so 8 beside a palette.
    pub depth: u8,
    pub is_grey: bool,
    pub has_alpha: bool,
    pub key: Option<Pixel>,
    pub palette: Option<Vec<Pixel>>,
    pub index_depth: u8,
}

pub fn full(depth: u8) -> u16 {
    u16::MAX >> (16 - depth)
}

impl Image {
    pub fn new(model: Model, source: &Source) -> Self {
        let has_meta = |kind| source.meta.iter().any(|meta| meta.kind() == kind);
        let expands = model.takes(AlwaysRgba) && !has_meta("iCCP");
        let mut depths = [1, 2, 4, 8, 16].into_iter().filter(|&depth| depth >= 8 || (source.channels == 1 && !expands));
        let depth = match depths.find(|&depth| full(depth) >= source.max) {
            _ if model.takes(Always16Bits) => 16,
            _ if model.has(CutsTo8Bits) => 8,
            least => least.unwrap(),
        };
        let frame = |samples: &Vec<u16>| {
            let tuples = samples.chunks(source.channels).enumerate();
            tuples.map(|(place, tuple)| scaled_pixel(model, source, depth, tuple, place)).collect()
        };
        let given = source.meta.iter().find(|meta| meta.kind() == "bKGD").and_then(|meta| meta.get_list("value"));
        let background = given.map(|tuple| {
            if model.has(BackgroundNotScaled) {
                rgba(&tuple, full(depth))
            } else {
                scaled_pixel(model, source, depth, &tuple, 0)
            }
        });
        let mut image = Self {
            frames: source.images.iter().map(frame).collect(),
            background,
            depth,
            is_grey: source.channels < 3 && !expands,
            has_alpha: source.channels % 2 == 0 || expands,
            key: None,
            palette: None,
            index_depth: 8,
        };
        if model.takes(Reduces) {
            image.reduce(model, full(depth) == source.max, has_meta("iCCP"));
        }
        image
    }

    /// The colours that a reduction has to keep.
    fn survey(&self, model: Model) -> BTreeSet<Pixel> {
        let frames = if model.has(SurveySkipsLaterFrames) { &self.frames[..1] } else { &self.frames };
        let skipped = [SurveySkipsFirstPixel, SurveySkipsLastPixel].map(|fault| usize::from(model.has(fault)));
        let pixels = frames.iter().flat_map(|frame| &frame[skipped[0]..frame.len() - skipped[1]]);
        pixels.copied().chain(self.background).collect()
    }

    fn set_depth(&mut self, depth: u8) {
        let shift = self.depth - depth;
        for pixel in self.frames.iter_mut().flatten().chain(&mut self.background) {
            *pixel = pixel.map(|sample| sample >> shift);
        }
        self.depth = depth;
    }

    fn reduce(&mut self, model: Model, is_native: bool, has_profile: bool) {
        let checked = if model.has(NarrowingIgnoresAlpha) { 3 } else { 4 };
        let is_narrow = |&sample: &u16| sample % 257 == 0 || (model.has(NarrowsZeroLowBytes) && sample % 256 == 0);
        if is_native
            && self.depth == 16
            && self.survey(model).iter().all(|pixel| pixel[..checked].iter().all(is_narrow))
        {
            self.set_depth(8);
        }

        let colours = self.survey(model);
        let is_grey = |&[red, green, blue, _]: &Pixel| red == green && (green == blue || model.has(GreyIgnoresBlue));
        let needs_grey = has_profile && self.is_grey;
        self.is_grey |= colours.iter().all(is_grey) && (!has_profile || model.has(GreyKeepsRgbProfile));
        self.reduce_alpha(model, &colours);

        let needs_alpha = self.has_alpha || self.key.is_some();
        if self.depth == 8 && !needs_grey && (!self.is_grey || needs_alpha) {
            self.index(model, colours);
        } else if is_native && self.depth == 8 && self.is_grey && !needs_alpha {
            let fits = |depth: &u8| {
                let step = if model.has(PacksByHighBits) { 256 >> depth } else { 255 / full(*depth) };
                colours.iter().all(|pixel| pixel[0] % step == 0)
            };
            self.set_depth([1, 2, 4].into_iter().find(fits).unwrap_or(8));
        }
    }

    fn reduce_alpha(&mut self, model: Model, colours: &BTreeSet<Pixel>) {
        let opaque = if model.has(OpaqueByHighByte) && self.depth == 16 { 0xff00 } else { full(self.depth) };
        let (shown, others): (Vec<Pixel>, Vec<Pixel>) = colours.iter().partition(|pixel| pixel[3] >= opaque);
        let is_shown = |key: Pixel| shown.iter().any(|pixel| pixel[..3] == key[..3]) && !model.has(KeyMayBeShown);
        match others[..] {
            [] => self.has_alpha = false,
            [key] if (key[3] == 0 || model.has(KeyForFaintPixels)) && !is_shown(key) => {
                self.has_alpha = false;
                self.key = Some(key);
            }
            _ => {}
        }
    }

    fn index(&mut self, model: Model, colours: BTreeSet<Pixel>) {
        let mut palette = Vec::from_iter(colours);
        if model.has(PaletteIgnoresAlpha) {
            palette.dedup_by_key(|pixel| [pixel[0], pixel[1], pixel[2]]);
        }
        if palette.is_empty() || palette.len() > 256 + usize::from(model.has(PaletteOf257)) {
            return;
        }
        palette.sort_by_key(rank);
        palette.truncate(256);
        let entries = palette.len() - usize::from(model.has(IndexOneBitShort));
        self.index_depth = [1, 2, 4].into_iter().find(|depth| entries <= 1 << depth).unwrap_or(8);
        self.palette = Some(palette);
    }

    pub fn colour_type(&self) -> u8 {
        if self.palette.is_some() { 3 } else { 2 * u8::from(!self.is_grey) + 4 * u8::from(self.has_alpha) }
    }

    pub fn bit_depth(&self) -> u8 {
        if self.palette.is_some() { self.index_depth } else { self.depth }
    }

    /// The index, or the samples without alpha.
    pub fn colour(&self, pixel: Pixel) -> Vec<u16> {
        match &self.palette {
            Some(palette) => vec![palette.binary_search_by_key(&rank(&pixel), rank).unwrap_or(0) as u16],
            None => pixel[..if self.is_grey { 1 } else { 3 }].to_vec(),
        }
    }

    pub fn stored(&self, pixel: Pixel) -> Vec<u16> {
        let mut samples = self.colour(pixel);
        if self.colour_type() >= 4 {
            samples.push(pixel[3]);
        }
        samples
    }
}

/// Transparent entries come first.
fn rank(&[red, green, blue, alpha]: &Pixel) -> u32 {
    u32::from_be_bytes([alpha as u8, red as u8, green as u8, blue as u8])
}

fn rgba(tuple: &[u16], opaque: u16) -> Pixel {
    match *tuple {
        [grey] => [grey, grey, grey, opaque],
        [grey, alpha] => [grey, grey, grey, alpha],
        [red, green, blue] => [red, green, blue, opaque],
        _ => tuple.try_into().unwrap(),
    }
}

fn scaled_pixel(model: Model, source: &Source, depth: u8, tuple: &[u16], place: usize) -> Pixel {
    let given = rgba(tuple, source.max);
    let mut pixel = std::array::from_fn(|channel| scaled(model, source, depth, given[channel], channel == 3, place));
    if given[3] == 0 && model.takes(ClearsHiddenColour) {
        pixel = [0; 4];
    }
    if given[3] == 0 && model.takes(ScramblesHiddenColour) {
        pixel[..3].fill(place as u16 % 2);
    }
    if model.has(Premultiplies) {
        let alpha = u32::from(pixel[3]);
        pixel[..3].iter_mut().for_each(|sample| *sample = (u32::from(*sample) * alpha / u32::from(full(depth))) as u16);
    }
    pixel
}

fn scaled(model: Model, source: &Source, depth: u8, sample: u16, is_alpha: bool, place: usize) -> u16 {
    let [value, from, to] = [sample, source.max, full(depth)].map(u64::from);
    let linear = ((2 * value * to + from) / (2 * from)) as u16;
    if from >= to {
        return linear;
    }
    let bits = (16 - source.max.leading_zeros()) as u8;
    let shifted = sample << (depth - bits);
    let is_odd = source.depth().is_none();
    // Zeros are for a depth that PNG lacks.
    let may_fill = !is_odd && !is_alpha && ![8, 16].contains(&bits);
    match model.fault {
        Some(NoScaling) if !is_alpha => sample,
        Some(ZeroFillsAlpha) if is_alpha && !is_odd => shifted,
        Some(ShiftsOddRange) if is_odd && !is_alpha => shifted,
        Some(DividesByLevels) if !is_alpha => (value * to / (from + 1)) as u16,
        Some(ScalesInSigned32Bits) => ((value * to + from / 2) as i32 / from as i32) as u16,
        _ if is_odd && model.takes(TruncatesOddRange) => (value * to / from) as u16,
        _ if may_fill && model.takes(ZeroFillsColour) => shifted,
        _ if may_fill && model.takes(Dithers) => shifted | (place as u16 % 2),
        _ if !is_odd && model.takes(ReplicatesBits) => (0..depth).step_by(bits.into()).map(|at| shifted >> at).sum(),
        _ => linear,
    }
}
