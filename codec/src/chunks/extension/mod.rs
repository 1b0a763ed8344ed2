//! The special-purpose chunks. Anchors here are those of Extensions 1.6.0.

mod dsig;
mod float;
mod frac;
mod gifg;
mod gift;
mod gifx;
mod idot;
mod offs;
mod pcal;
mod scal;
mod ster;

pub(crate) use {dsig::Signatures, idot::Segments};
pub use {
    frac::Fractal, gifg::GifControl, gift::GifText, gifx::GifApplication, offs::Offset, pcal::Calibration, scal::Scale,
    ster::Stereo,
};
