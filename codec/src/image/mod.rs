//! Chapters 7 to 9: scanlines, interlacing, filters and samples.

mod data;
mod expander;
mod filter;
mod indices;
mod interlace;
pub(crate) mod packing;
mod pixels;
mod rgba;
mod samples;
mod scanlines;

pub(crate) use {
    data::{Arrival, ImageData},
    pixels::Pixels,
    rgba::read_pixel,
    scanlines::filtered_length,
};
pub use {filter::FilterType, rgba::Image, samples::Samples};
