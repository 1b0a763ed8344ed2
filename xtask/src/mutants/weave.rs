//! Puts many mutants into one build. A function gets one body for each, and `mutant-switch` says which one runs.

use super::mutant::Mutant;
use std::{collections::BTreeMap, ops::Range};

/// A source file with mutants in it.
pub struct Woven {
    pub text: String,
    /// Where each mutant's body is.
    bodies: Vec<(usize, Range<usize>)>,
}

impl Woven {
    /// `mutants` are those of this file, each with its number.
    pub fn new<'a>(source: &str, mutants: impl Iterator<Item = (usize, &'a Mutant)>) -> Self {
        let mut by_body: BTreeMap<(usize, usize), Vec<(usize, &Mutant)>> = BTreeMap::new();
        for (number, mutant) in mutants {
            if let Some(body) = &mutant.body {
                by_body.entry((body.start, body.end)).or_default().push((number, mutant));
            }
        }
        let mut text = String::new();
        let mut bodies = Vec::new();
        let mut copied = 0;
        for ((start, end), mutants) in by_body {
            // A function within another is left out.
            if start < copied {
                continue;
            }
            text += &source[copied..start];
            text += &format!("{{ match ::mutant_switch::enter({}) {{\n", mutants[0].1.function);
            let arm = |body: &str| match &mutants[0].1.returned_trait {
                Some(bounds) => format!("Box::new({body}) as Box<dyn {bounds}>,"),
                None => body.into(),
            };
            for &(number, mutant) in &mutants {
                let from = text.len();
                text += &format!("Some({number}) => {}\n", arm(&mutant.apply(source, start..end)));
                bodies.push((number, from..text.len()));
            }
            text += &format!("_ => {}\n}} }}", arm(&source[start..end]));
            copied = end;
        }
        Self { text: text + &source[copied..], bodies }
    }

    pub fn numbers(&self) -> impl Iterator<Item = usize> {
        self.bodies.iter().map(|(number, _)| *number)
    }

    /// The mutant whose body holds this byte.
    pub fn at(&self, offset: usize) -> Option<usize> {
        self.bodies.iter().find(|(_, body)| body.contains(&offset)).map(|(number, _)| *number)
    }
}
