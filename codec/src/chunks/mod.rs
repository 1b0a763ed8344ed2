//! Chapter 11 and the extensions: one type a chunk, which reads, checks and writes it.
//!
//! Fields have the names and units that the specification gives them, and can hold illegal values. The
//! [`Encoder`](crate::Encoder) refuses those.

mod actl;
mod bkgd;
mod chrm;
mod chunk;
mod cicp;
mod clause;
mod clli;
mod colour;
pub(crate) mod compressed;
mod context;
mod exif;
mod extension;
mod fctl;
mod gama;
mod header;
mod hist;
mod icc;
mod iccp;
mod ihdr;
mod integers;
mod keyword;
mod known;
mod latin1;
mod mdcv;
mod phys;
mod plte;
pub(crate) mod relations;
mod sbit;
mod splt;
mod srgb;
mod text;
mod time;
mod trns;

pub use {
    actl::AnimationControl,
    bkgd::Background,
    chrm::Chromaticities,
    chunk::Chunk,
    cicp::CodePoints,
    clli::LightLevel,
    exif::Exif,
    extension::{Calibration, Fractal, GifApplication, GifControl, GifText, Offset, Scale, Stereo},
    fctl::{Blend, Dispose, FrameControl},
    gama::Gamma,
    header::{ColourType, Header},
    hist::Histogram,
    iccp::Profile,
    mdcv::MasteringDisplay,
    phys::PixelDensity,
    plte::Palette,
    sbit::SignificantBits,
    splt::{SuggestedEntry, SuggestedPalette},
    srgb::Srgb,
    text::{CompressedText, InternationalText, Text},
    time::Time,
    trns::Transparency,
};
pub(crate) use {
    chunk::Kind,
    clause::ChunkData,
    colour::read_colour,
    context::{Context, Hold},
    extension::{Segments, Signatures},
    integers::{be16, be32},
    known::Known,
    latin1::{from_latin1, to_latin1},
};
