//! The rows behind the cases under `combined/`: what they have to cover, and the search that finds them.

mod goal;
mod legality;
mod search;

use anyhow::{Context, Result};
use pngcert_forge::Features;
use pngcert_suite::decoder::cases::combined::Row;
use search::Search;
use std::{collections::BTreeSet, fs, path::Path};

const ROWS: &str = "conformance/suite/src/decoder/cases/combined/rows.txt";

fn read(root: &Path) -> Result<Vec<Row>> {
    let text = fs::read_to_string(root.join(ROWS)).with_context(|| format!("can't read {ROWS}"))?;
    text.lines().map(|line| Row::parse(line).with_context(|| format!("{ROWS}: {line} is no row"))).collect()
}

/// The legal pairs and triples that none of the rows has.
fn missing(rows: &[Row]) -> BTreeSet<Features> {
    let mut missing = goal::all();
    for file in rows.iter().filter_map(Row::file) {
        for tuple in goal::covered_by(goal::features_of(&file)) {
            missing.remove(&tuple);
        }
    }
    missing
}

/// How many pairs and triples there are to cover.
pub fn size() -> usize {
    goal::all().len()
}

pub fn problems(root: &Path) -> Result<Vec<String>> {
    let mut problems: Vec<_> = missing(&read(root)?).iter().map(|tuple| format!("no file has {tuple:?}")).collect();
    if !problems.is_empty() {
        problems.insert(0, "run `cargo xtask cover`, or say in xtask/src/covering/legality.rs why none can".into());
    }
    Ok(problems)
}

/// Appends rows for what is missing. Returns whether all is covered then.
pub fn extend(root: &Path) -> Result<bool> {
    let mut rows = read(root)?;
    let before = rows.len();
    for row in search::alone() {
        if !rows.contains(&row) {
            rows.push(row);
        }
    }
    rows.extend(Search::new(missing(&rows)).rows());
    fs::write(root.join(ROWS), rows.iter().map(|row| format!("{row}\n")).collect::<String>())?;
    println!("{} rows added; `cargo xtask generate` makes their files", rows.len() - before);
    let missing = missing(&rows);
    for tuple in &missing {
        println!("found no row with {tuple:?}");
    }
    Ok(missing.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use pngcert::Edition;
    use pngcert_core::role::Recipe as RandomCase;
    use pngcert_suite::decoder::cases::random::Recipe;

    fn rows() -> Vec<Row> {
        read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..")).unwrap()
    }

    #[test]
    fn the_rows_cover_every_legal_pair_and_triple() {
        assert_eq!(missing(&rows()), BTreeSet::new());
    }

    #[test]
    fn the_last_row_is_missed_and_the_search_replaces_it() {
        let mut rows = rows();
        rows.pop();
        let lost = missing(&rows);
        assert!(!lost.is_empty());
        rows.extend(Search::new(lost).rows());
        assert_eq!(missing(&rows), BTreeSet::new());
    }

    /// The random generator shares nothing with the rows or with what is said to be legal.
    #[test]
    fn no_random_valid_file_has_a_tuple_that_is_said_to_be_illegal() {
        let legal = goal::all();
        for index in 0..3000 {
            let case = Recipe { flaw: None, ..Recipe::numbered(1, index) }.case(Edition::Third);
            let features = case.features & legality::scope();
            for tuple in goal::covered_by(features) {
                assert!(legal.contains(&tuple), "{tuple:?}");
            }
        }
    }
}
