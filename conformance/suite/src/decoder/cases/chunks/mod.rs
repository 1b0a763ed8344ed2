//! Chapter 11 and the extensions. [`patterns`] has the cases that many chunks need in the same shape.

mod colour;
mod everything;
mod extension;
mod iccp;
mod idat;
mod idot;
mod iend;
mod ihdr;
mod itxt;
mod miscellaneous;
mod palette;
pub(super) mod patterns;
mod sbit;
mod text;
mod time;
mod transparency;
mod usual;
mod video;

pub use everything::everything;

pub fn add(suite: &mut crate::decoder::suite::Suite) {
    ihdr::add(suite);
    palette::add(suite);
    idat::add(suite);
    iend::add(suite);
    transparency::add(suite);
    colour::add(suite);
    iccp::add(suite);
    sbit::add(suite);
    video::add(suite);
    text::add(suite);
    itxt::add(suite);
    miscellaneous::add(suite);
    time::add(suite);
    extension::add(suite);
    idot::add(suite);
    usual::add(suite);
}
