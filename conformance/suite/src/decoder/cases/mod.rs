//! The cases, one file a topic, mirroring the codec. [`random`] makes more of them without end.

mod animation;
mod bases;
mod chunks;
pub mod combined;
mod compression;
mod datastream;
mod display;
mod draft6;
mod for_the_eye;
mod image;
pub mod random;

pub(super) use bases::laced;
pub use chunks::everything;

use super::suite::{Duty, Suite};
use bases::*;
use pngcert_codec::Edition;

impl Suite {
    pub fn new(edition: Edition) -> Self {
        let mut suite = Self { edition, cases: Vec::new() };
        if edition == Edition::Draft6 {
            draft6::add(&mut suite);
        } else {
            image::add(&mut suite);
            datastream::add(&mut suite);
            chunks::add(&mut suite);
            for_the_eye::add(&mut suite);
        }
        compression::add(&mut suite);
        if edition >= Edition::Third {
            animation::add(&mut suite);
        }
        combined::add(&mut suite);
        display::add(&mut suite);
        suite
    }
}
