//! A decoder, an encoder and an editor that conform until a [`Bug`] is switched on. A [`Liberty`] is a switch that
//! must not fail. They read and write PNG with code of their own, which they share with each other.

mod animation;
mod bug;
mod chunk;
mod decoder;
mod deflate;
mod editor;
mod encoder;
mod filter;
mod format;
mod image;
mod liberty;
mod reduce;
mod scanlines;
mod switch;
mod text;
mod zlib;

pub use {bug::Bug, decoder::Layer, liberty::Liberty};

/// All three programs: it implements `Decoder`, `Encoder` and `Editor`.
#[derive(Clone, Debug)]
pub struct Planted {
    bugs: Vec<Bug>,
    liberties: Vec<Liberty>,
    /// The last gAMA that the encoder was given.
    gamma: Option<pngcert::Meta>,
}

impl Planted {
    pub fn new(bugs: &[Bug], liberties: &[Liberty]) -> Self {
        Self { bugs: bugs.into(), liberties: liberties.into(), gamma: None }
    }

    /// Each method of the three traits starts with this.
    fn switch_on(&self) {
        Bug::switch_on(&self.bugs);
        Liberty::switch_on(&self.liberties);
    }
}

/// The error is the text of a refusal.
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn require(holds: bool, otherwise: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}
