//! The ways to break a random file. Each breaks one named rule, and the forge mends lengths and checksums.
//!
//! Flaws are picked evenly. One that has many variants is added more than once, to come up more often.

mod ancillary;
mod animation;
mod colour;
mod datastream;
mod draft;
mod extension;
mod flawed;
mod image;
mod list;
mod miscellaneous;
mod needs;
mod streams;
mod text;

use flawed::{FlawedFile, Remarks};
use list::{Flaw, Flaws};
use pngcert_codec::Edition;
use std::sync::OnceLock;

fn of(edition: Edition) -> &'static [Flaw] {
    static LISTS: [OnceLock<Vec<Flaw>>; Edition::ALL.len()] = [const { OnceLock::new() }; Edition::ALL.len()];
    LISTS[edition as usize].get_or_init(|| {
        let mut flaws = Flaws { edition, list: Vec::new() };
        image::add(&mut flaws);
        streams::add(&mut flaws);
        if edition == Edition::Draft6 {
            draft::add(&mut flaws);
        } else {
            datastream::add(&mut flaws);
            ancillary::add(&mut flaws);
            colour::add(&mut flaws);
            text::add(&mut flaws);
            miscellaneous::add(&mut flaws);
            extension::add(&mut flaws);
            animation::add(&mut flaws);
        }
        flaws.list
    })
}

#[cfg(test)]
pub fn count(edition: Edition) -> usize {
    of(edition).len()
}

pub fn pick(edition: Edition, choice: usize) -> &'static Flaw {
    let flaws = of(edition);
    &flaws[choice % flaws.len()]
}
