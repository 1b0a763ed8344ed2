//! The ledger of requirements in `ledger/`: each points to its rules, or says why no file can show it.

use anyhow::Result;
use pngcert_codec::{Edition, Rule};
use pngcert_support::files::read_text;
use std::path::Path;

/// Whom a requirement binds when no file or answer can show it.
pub const PARTIES: [&str; 6] = ["encoder", "editor", "display", "decoder", "registry", "reader"];

const TEXTS: [(&str, &str, Edition); 4] = [
    ("third-edition.tsv", "Third Edition", Edition::Third),
    ("extensions.tsv", "Special-purpose and extension chunks", Edition::Third),
    ("compression.tsv", "RFC 1950 and RFC 1951", Edition::Third),
    ("draft6.tsv", "Sixth draft", Edition::Draft6),
];

pub struct Text {
    pub file: &'static str,
    pub title: &'static str,
    edition: Edition,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub anchor: String,
    pub word: String,
    pub requirement: String,
    pub rules: Vec<String>,
    pub binds: String,
    pub reason: String,
}

fn row(line: &str) -> Row {
    let mut cells = line.split('\t').map(|cell| cell.trim().to_string());
    let [anchor, word, requirement, rules, binds, reason] = std::array::from_fn(|_| cells.next().unwrap_or_default());
    let rules = rules.split_whitespace().map(String::from).collect();
    Row { anchor, word, requirement, rules, binds, reason }
}

pub fn read(root: &Path) -> Result<Vec<Text>> {
    let read_one = |(file, title, edition): (&'static str, _, _)| {
        let table = read_text(&root.join("ledger").join(file))?;
        let rows = table.lines().skip(1).filter(|line| !line.trim().is_empty()).map(row).collect();
        Ok(Text { file, title, edition, rows })
    };
    TEXTS.into_iter().map(read_one).collect()
}

pub fn problems(ledger: &[Text]) -> Vec<String> {
    let mut problems = Vec::new();
    for (text, row) in ledger.iter().flat_map(|text| text.rows.iter().map(move |row| (text, row))) {
        let mut complain = |what: String| {
            problems.push(format!("ledger/{}, {} \"{}\": {what}", text.file, row.anchor, row.requirement))
        };
        for id in row.rules.iter().filter(|id| Rule::from_id(id).and_then(|rule| rule.level(text.edition)).is_none()) {
            complain(format!("edition {} has no rule {id}", text.edition));
        }
        if row.rules.is_empty() != (PARTIES.contains(&row.binds.as_str()) && !row.reason.is_empty()) {
            complain("it needs either rules, or whom it binds and a reason".into());
        }
    }
    problems
}
