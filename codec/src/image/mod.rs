//! Chapters 7 to 9: scanlines, interlacing, filters and samples.

mod data;
mod expander;
mod filter;
mod indices;
mod interlace;
pub(crate) mod packing;
mod partial;
mod pixels;
mod rgba;
mod samples;
mod scanlines;

pub(crate) use {
    data::{Arrival, ImageData},
    partial::PartialImage,
    pixels::Pixels,
    rgba::read_pixel,
    scanlines::filtered_length,
};
pub use {filter::FilterType, partial::Rows, rgba::Image, samples::Samples};
