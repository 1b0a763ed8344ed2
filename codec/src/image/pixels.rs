//! Collects unfiltered rows into an image, in the form that was asked for.

use super::{Image, Samples, expander::Expander, interlace};
use crate::{
    Limit,
    chunks::{ColourType, Header, Known},
    job::Keep,
    limits::Budget,
};

/// A header may promise rows that never come, so room is set aside on its word only for an image this small.
const MOST_RESERVED: u64 = 1 << 16;

#[derive(Clone)]
pub(crate) enum Pixels {
    Rgba(Image),
    Stored(Samples),
}

impl Pixels {
    pub fn into_rgba(self) -> Option<Image> {
        if let Self::Rgba(image) = self { Some(image) } else { None }
    }

    pub fn into_samples(self) -> Option<Samples> {
        if let Self::Stored(samples) = self { Some(samples) } else { None }
    }

    /// What the pixels count against [`Limit::Decoded`].
    pub fn rgba_bytes(&self) -> u64 {
        match self {
            Self::Rgba(image) => image.bytes.len() as u64,
            Self::Stored(samples) => {
                let header = samples.header();
                header.rgba_bytes(header.width as usize) * u64::from(header.height)
            }
        }
    }
}

pub(super) struct Collector {
    header: Header,
    /// `None` if the samples keep their own format.
    expander: Option<Expander>,
    /// The rows so far, pass by pass.
    bytes: Vec<u8>,
}

impl Collector {
    /// `None` if the image is indexed and has no palette.
    pub fn new(header: Header, known: &Known, keep: Keep) -> Option<Self> {
        if header.colour_type == ColourType::Indexed && known.palette.is_none() {
            return None;
        }
        let expander = || Expander::new(header, known.palette.as_ref(), known.transparency.as_ref());
        let size = header.rgba_bytes(header.width as usize).saturating_mul(header.height.into());
        let bytes = Vec::with_capacity(if size <= MOST_RESERVED && keep != Keep::Samples { size as usize } else { 0 });
        Some(Self { header, expander: (keep != Keep::Samples).then(expander), bytes })
    }

    /// Returns whether the row fits the limit. Samples count as RGBA too, so that they can be turned into that.
    pub fn push(&mut self, row: &[u8], width: usize, budget: &mut Budget) -> bool {
        // An interlaced image is held twice while its passes are assembled.
        let copies = if self.header.interlaced { 2 } else { 1 };
        if !budget.allows(Limit::Decoded, copies * self.header.rgba_bytes(width)) {
            return false;
        }
        match &self.expander {
            Some(expander) => expander.expand(row, width, &mut self.bytes),
            None => self.bytes.extend_from_slice(row),
        }
        true
    }

    /// Once every row has come.
    pub fn finish(self) -> Option<Pixels> {
        let Self { header, expander, bytes } = self;
        if expander.is_none() {
            return Samples::from_rows(header, interlace::assemble(header, bytes)).map(Pixels::Stored);
        }
        let rgba = Header { colour_type: ColourType::Rgba, bit_depth: header.rgba_depth(), ..header };
        Image::new(rgba.width, rgba.height, rgba.bit_depth, interlace::assemble(rgba, bytes)).map(Pixels::Rgba)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_samples_count_as_much_as_their_expansion() {
        let header = Header { width: 3, height: 5, bit_depth: 8, colour_type: ColourType::Grey, interlaced: false };
        let samples = Samples::from_rows(header, vec![0; 15]).unwrap();
        assert_eq!(Pixels::Rgba(samples.to_rgba(None, None)).rgba_bytes(), 60);
        assert_eq!(Pixels::Stored(samples).rgba_bytes(), 60);
    }
}
