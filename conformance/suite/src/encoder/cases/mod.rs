//! The encoder's cases, one file a topic. Each id starts with `encode/`.

mod animation;
mod content;
mod depths;
mod list;
mod metadata;
mod pictures;
mod random;
mod reductions;
mod sizes;
mod streams;

pub use {pictures::describe, random::Recipe};

use super::Suite;
use list::List;
use pictures::Tuples;
use pngcert_codec::Edition;
use std::sync::LazyLock;

/// The editions share their pictures, which take a while to draw.
static LIST: LazyLock<List> = LazyLock::new(|| {
    let mut list = List::default();
    content::add(&mut list);
    depths::add(&mut list);
    sizes::add(&mut list);
    streams::add(&mut list);
    reductions::add(&mut list);
    metadata::add(&mut list);
    animation::add(&mut list);
    list
});

pub fn suite(edition: Edition) -> Suite {
    LIST.suite(edition)
}

pub fn trivial_inputs() -> Vec<Vec<u8>> {
    [Tuples::RGB8, Tuples::GREY8, Tuples::RGBA8].map(|tuples| tuples.noise(1, 1).to_pam()).into()
}
