//! What an encoder is given.

use crate::equivalence::Range;
use pngcert_forge::Format;
use pngcert_protocol::Meta;
use pngcert_support::netpbm;
use serde::{Deserialize, Serialize};

/// A picture to encode, with whatever else the encoder has claimed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
    /// 1 for grey, 2 for grey and alpha, 3 for RGB, and 4 for RGB and alpha. Alpha is straight.
    pub channels: usize,
    /// The sample of white, and of full opacity: any number from 1 to 65535.
    pub max: u16,
    /// The samples of each image, row by row. Under the claim `acTL` there may be several, which are whole frames.
    pub images: Vec<Vec<u16>>,
    /// Under the claim `meta`: values to store in chunks.
    pub meta: Vec<Meta>,
    /// Under the claim `timing`: how an animation is to play.
    pub timing: Option<Timing>,
}

/// How an animation is to play.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Timing {
    /// How often; 0 is for ever.
    pub plays: u32,
    /// For each image, the numerator and the denominator of its delay in seconds.
    pub delays: Vec<[u16; 2]>,
}

impl Source {
    /// The bits in a sample, if `max` is one less than a power of two.
    pub fn depth(&self) -> Option<u8> {
        self.range().depth()
    }

    /// The samples of `images[index]` as bytes: one each, or two with the high one first if `max` is above 255.
    ///
    /// # Panics
    /// If there is no such image. There is always one at 0.
    pub fn bytes(&self, index: usize) -> Vec<u8> {
        let samples = self.images[index].iter();
        if self.max > 255 {
            samples.flat_map(|sample| sample.to_be_bytes()).collect()
        } else {
            samples.map(|&sample| sample as u8).collect()
        }
    }

    pub(crate) fn range(&self) -> Range {
        Range(self.max)
    }

    pub(crate) fn is_animated(&self) -> bool {
        self.images.len() > 1
    }

    /// The format of the same channels that has room for the samples.
    pub(crate) fn format(&self) -> Format {
        let least = if self.channels == 1 { self.range() } else { self.range().max(Range::BYTE) };
        Format { colour: [0, 4, 2, 6][self.channels - 1], depth: least.roomy_depths().next().unwrap_or(16) }
    }

    /// Whether PNG has no format that stores the samples as they are.
    pub(crate) fn needs_scaling(&self) -> bool {
        self.format().max() != self.max
    }

    /// Samples of this source, scaled linearly to its [`format`](Self::format).
    pub(crate) fn scaled(&self, samples: &[u16]) -> Vec<u16> {
        if !self.needs_scaling() {
            return samples.to_vec();
        }
        let stored = Range(self.format().max());
        samples.iter().map(|&sample| self.range().scale(sample, stored)).collect()
    }

    /// Each pixel's red, green, blue and alpha, not scaled.
    pub(crate) fn pixels(&self, index: usize) -> impl Iterator<Item = [u16; 4]> + Clone {
        self.images[index].chunks(self.channels).map(|tuple| netpbm::rgba(tuple, self.max))
    }

    /// The images, one after the other.
    pub(crate) fn to_pam(&self) -> Vec<u8> {
        let Self { width, height, channels, max, .. } = *self;
        let tuple_type = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"][channels - 1];
        let header = format!(
            "P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH {channels}\nMAXVAL {max}\nTUPLTYPE {tuple_type}\nENDHDR\n"
        );
        let mut pam = Vec::new();
        for index in 0..self.images.len() {
            pam.extend(header.as_bytes());
            pam.extend(self.bytes(index));
        }
        pam
    }

    /// Reads one or more images of one shape, in any of netpbm's formats.
    #[doc(hidden)]
    pub fn from_netpbm(bytes: &[u8]) -> Result<Self, String> {
        let mut reader = netpbm::Reader::new(bytes, u32::MAX.into());
        let netpbm::Raster { width, height, channels, max, samples } = reader.raster()?;
        let mut images = vec![samples];
        while reader.has_another() {
            let number = images.len() + 1;
            let next = reader.raster().map_err(|what| format!("image {number}: {what}"))?;
            if (next.width, next.height, next.channels, next.max) != (width, height, channels, max) {
                return Err(format!("image {number} has another size, tuple type or MAXVAL than the first"));
            }
            images.push(next.samples);
        }
        Ok(Self { width, height, channels, max, images, meta: Vec::new(), timing: None })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_maxval_of_256_takes_two_bytes_a_sample() {
        let source = Source::from_netpbm(b"P2 2 1 256 1 256 P2 2 1 256 2 3").unwrap();
        let header = "P7\nWIDTH 2\nHEIGHT 1\nDEPTH 1\nMAXVAL 256\nTUPLTYPE GRAYSCALE\nENDHDR\n";
        assert_eq!(source.to_pam(), format!("{header}\0\x01\x01\0{header}\0\x02\0\x03").as_bytes());
        assert_eq!((source.format(), source.needs_scaling()), (Format::GREY16, true));
    }

    #[test]
    fn only_grey_goes_below_8_bits() {
        assert!(!Source::from_netpbm(b"P2 1 1 3 1").unwrap().needs_scaling());
        assert!(Source::from_netpbm(b"P3 1 1 3 1 2 3").unwrap().needs_scaling());
    }

    #[test]
    fn images_of_two_shapes_are_no_animation() {
        assert!(Source::from_netpbm(b"P2 1 1 3 1 P2 1 1 7 1").unwrap_err().starts_with("image 2 has another"));
    }
}
