//! Finds rows for the tuples that no row covers yet. It is greedy, and the same on every run.

use super::goal::{covered_by, features_of};
use pngcert_forge::{Feature, Features, Format, Rng};
use pngcert_suite::decoder::cases::combined::{Choice, Row};
use std::collections::{BTreeMap, BTreeSet};

/// A row stays short, so that a bug hides few others, and its name says what the file is.
const MOST_CHOICES: usize = 7;
const MOST_BYTES: usize = 3000;
const MOST_PIXELS: u32 = 3200;
/// How many rows are drawn for one tuple before it is given up.
const TRIES: usize = 3000;

pub struct Search {
    missing: BTreeSet<Features>,
    /// For each feature, the shortest sets of choices that are known to give it.
    means: BTreeMap<Feature, Vec<BTreeSet<Choice>>>,
    rng: Rng,
}

/// `None` unless the row makes a small file.
fn features(row: &Row) -> Option<Features> {
    let file = row.file()?;
    let is_small = file.image.width() * file.image.height() <= MOST_PIXELS && file.bytes().len() <= MOST_BYTES;
    is_small.then(|| features_of(&file))
}

/// For each choice, a row in which it stands as nearly alone as it can. A diagnosis then has a file that tells it from
/// the others, and a report a smallest file with nothing else in it.
pub fn alone() -> Vec<Row> {
    let bytes = |row: &Row| row.file().map(|file| file.bytes());
    let alone = |&choice: &Choice| {
        let companies = [choice].into_iter().chain(Choice::ALL.iter().copied());
        let formats = [Format::RGB8, Format::INDEX4, Format::RGBA8, Format::GREY1, Format::INDEX8];
        let rows = companies.flat_map(|other| formats.map(|format| Row { format, choices: [choice, other].into() }));
        rows.into_iter().find(|row| {
            let mut plain = without(row, choice);
            if choice.animates() && choice != Choice::Frames {
                plain.choices.insert(Choice::Frames);
            }
            features(row).is_some() && bytes(row) != bytes(&plain)
        })
    };
    Choice::ALL.iter().filter_map(alone).collect()
}

impl Search {
    pub fn new(missing: BTreeSet<Features>) -> Self {
        let mut search = Self { missing, means: BTreeMap::new(), rng: Rng::new(&[]) };
        for (index, &first) in Choice::ALL.iter().enumerate() {
            for &second in &Choice::ALL[index..] {
                for format in [Format::RGB8, Format::INDEX2, Format::GREYA16] {
                    search.learn(&Row { format, choices: [first, second].into() });
                }
            }
        }
        search
    }

    /// Notes the features that the row has and would lose with any of its choices.
    fn learn(&mut self, row: &Row) {
        let mut owed = features(row).unwrap_or_default();
        for &choice in &row.choices {
            owed = owed.without(features(&without(row, choice)).unwrap_or_default());
        }
        for feature in owed.iter() {
            self.means.entry(feature).or_default().push(row.choices.clone());
        }
    }

    pub fn rows(mut self) -> Vec<Row> {
        let mut rows = Vec::new();
        for tuple in self.missing.clone() {
            if !self.missing.contains(&tuple) {
                continue;
            }
            let Some(row) = self.row_with(tuple) else { continue };
            let row = self.grown(self.pruned(row));
            for covered in self.gain(&row) {
                self.missing.remove(&covered);
            }
            rows.push(row);
        }
        rows
    }

    /// The missing tuples that the row covers.
    fn gain(&self, row: &Row) -> Vec<Features> {
        let covered = covered_by(features(row).unwrap_or_default());
        covered.into_iter().filter(|tuple| self.missing.contains(tuple)).collect()
    }

    /// Joins a means to each feature of the tuple, with more and more luck thrown in.
    fn row_with(&mut self, tuple: Features) -> Option<Row> {
        for attempt in 0..TRIES {
            let mut row = Row { format: self.rng.pick(&Format::ALL), choices: BTreeSet::new() };
            for means in tuple.iter().filter_map(|feature| self.means.get(&feature)) {
                row.choices.extend(&means[self.rng.below(means.len())]);
            }
            for _ in 0..(attempt / 100).min(3) {
                row.choices.insert(self.rng.pick(Choice::ALL));
            }
            if features(&row).is_some_and(|found| found.has_all(tuple) && covered_by(found).contains(&tuple)) {
                return Some(row);
            }
        }
        None
    }

    /// Drops each choice that covers nothing.
    fn pruned(&self, mut row: Row) -> Row {
        for choice in row.choices.clone() {
            let shorter = without(&row, choice);
            let kept = self.gain(&shorter);
            if self.gain(&row).iter().all(|tuple| kept.contains(tuple)) {
                row = shorter;
            }
        }
        row
    }

    /// Adds the best choice for as long as one helps. No feature is given up for it.
    fn grown(&self, mut row: Row) -> Row {
        let owed = self.gain(&row).first().copied().unwrap_or_default();
        while row.choices.len() < MOST_CHOICES {
            let mut best = (self.gain(&row).len(), row.clone());
            for &choice in Choice::ALL.iter().filter(|choice| row.is_animated() || !choice.animates()) {
                let mut longer = row.clone();
                longer.choices.insert(choice);
                let gain = self.gain(&longer).len();
                if gain > best.0 && features(&longer).is_some_and(|found| found.has_all(owed)) {
                    best = (gain, longer);
                }
            }
            if best.1 == row {
                break;
            }
            row = self.pruned(best.1);
        }
        row
    }
}

fn without(row: &Row, choice: Choice) -> Row {
    let mut shorter = row.clone();
    shorter.choices.remove(&choice);
    shorter
}
