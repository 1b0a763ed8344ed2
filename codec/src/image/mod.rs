//! Chapters 7 to 9: scanlines, interlacing, filters and samples.

mod data;
mod filter;
pub(crate) mod interlace;
mod rgba;
pub(crate) mod samples;
mod scanlines;

pub(crate) use {data::ImageData, rgba::read_pixel};
pub use {filter::FilterType, rgba::Image};
