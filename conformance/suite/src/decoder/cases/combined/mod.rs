//! Small valid files in which features meet, since features that are fine alone break decoders together.
//!
//! Each line of `rows.txt` is one file, and the end of its case's id. `cargo xtask cover` searches for lines until
//! every legal pair of features is in some file, and every triple of animation and placement. It only appends, so an id
//! outlasts any change to the vocabulary or to the search.

mod animation;
mod choice;
mod extras;
mod pixels;
mod row;
mod stream;

pub use {choice::Choice, row::Row};

use super::Suite;
use pngcert_codec::Rule;
use pngcert_forge::{File, chunks::plte};

const ROWS: &str = include_str!("rows.txt");

pub fn add(suite: &mut Suite) {
    let reason = "A plain file but for what its name lists. These files have every legal pair of features between \
                  them, and every triple of those about animation and the places of chunks.";
    for line in ROWS.lines() {
        let row = Row::parse(line).expect("each line of rows.txt is a format and some choices");
        let (rule, folder) = match row.is_animated() {
            true => (Rule::ActlCombinations, "combined/animated"),
            false => (Rule::ImageCombinations, "combined/still"),
        };
        if rule.level(suite.edition).is_some() {
            suite.group(rule, reason).under(folder).valid(line, row.file().expect("each row makes a legal file"));
        }
    }
}

impl Row {
    /// `None` if the choices make no file that is free of findings.
    pub fn file(&self) -> Option<File> {
        let plan = self.plan(self.picture()?);
        let mut file = if self.is_animated() { self.animation(&plan) } else { plan.file() };
        file = file.split(self.image_pieces(file.chunk(b"IDAT").data.len()));
        if self.has(Choice::Plte) {
            if self.format.is_grey() || self.format.is_indexed() {
                return None;
            }
            let index = file.chunks.iter().position(|chunk| matches!(&chunk.kind, b"tRNS" | b"acTL" | b"IDAT"))?;
            file.chunks.insert(index, plte(5));
        }
        if self.has(Choice::EarlyControl) {
            file = file.with_control_first();
        }
        self.add_extras(file)
    }
}
