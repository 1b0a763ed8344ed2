//! Puts many mutants into one build. A function gets one body for each, and the environment says which one runs.

use super::mutant::Mutant;
use std::{collections::BTreeMap, ops::Range};

pub const VARIABLE: &str = "PNGCERT_MUTANT";

/// What the codec's root module needs to choose a body.
pub fn switch() -> String {
    let read = format!("std::env::var({VARIABLE:?}).map_or(usize::MAX, |number| number.parse().unwrap())");
    format!("static MUTANT: std::sync::LazyLock<usize> = std::sync::LazyLock::new(|| {read});\n")
}

/// A source file with mutants in it.
pub struct Woven {
    pub text: String,
    /// Where each mutant's body is.
    bodies: Vec<(usize, Range<usize>)>,
}

impl Woven {
    /// `mutants` are those of this file, each with its number.
    pub fn new<'a>(source: &str, mutants: impl Iterator<Item = (usize, &'a Mutant)>) -> Self {
        let mut functions = BTreeMap::<_, Vec<_>>::new();
        for (number, mutant) in mutants {
            if let Some(body) = &mutant.body {
                functions.entry((body.start, body.end)).or_default().push((number, mutant));
            }
        }
        let (mut text, mut bodies, mut done) = (String::new(), Vec::new(), 0);
        for ((start, end), mutants) in functions {
            // A function within another is left out.
            if start < done {
                continue;
            }
            text += &source[done..start];
            text += "{ match *crate::MUTANT {\n";
            for (number, mutant) in mutants {
                let from = text.len();
                text += &format!("{number} => {}\n", mutant.apply(source, start..end));
                bodies.push((number, from..text.len()));
            }
            text += &format!("_ => {}\n}} }}", &source[start..end]);
            done = end;
        }
        Self { text: text + &source[done..], bodies }
    }

    pub fn numbers(&self) -> impl Iterator<Item = usize> {
        self.bodies.iter().map(|(number, _)| *number)
    }

    /// The mutant whose body holds this byte.
    pub fn at(&self, offset: usize) -> Option<usize> {
        self.bodies.iter().find(|(_, body)| body.contains(&offset)).map(|(number, _)| *number)
    }
}
