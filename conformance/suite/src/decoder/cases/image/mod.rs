//! Chapters 6 to 9: legal variety that real encoders seldom produce.

mod filters;
mod formats;
mod interlace;
mod sizes;

pub fn add(suite: &mut crate::decoder::suite::Suite) {
    formats::add(suite);
    sizes::add(suite);
    filters::add(suite);
    interlace::add(suite);
}
