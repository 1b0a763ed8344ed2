//! Every rule and case id that there has been, with its editions and the revision of the suite that added it. The list
//! only grows, since users store these ids.

use crate::cases::Cases;
use anyhow::Result;
use pngcert_codec::Rule;
use pngcert_support::files::read_text;
use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
};

pub const FILE: &str = "conformance/ids.tsv";
const HEADER: &str = "# `cargo xtask generate` adds to this list. An id that has been released is never taken out.\n";
/// Starts the line above the ids that one revision added.
const REVISION: &str = "# revision ";
/// The short form that the runner carries, to tell which cases are newer than a baseline.
const STRETCHES: &str = "conformance/runner/src/run/revisions.tsv";
const STRETCHES_HEADER: &str = "# `cargo xtask generate` writes this from ids.tsv. Each revision holds from its id up to the id on the next line.\n";

/// Each id with its editions.
type Ids = BTreeMap<String, BTreeSet<String>>;

fn current(suites: &[Cases]) -> Ids {
    let mut ids = Ids::new();
    for Cases { edition, cases } in suites {
        let rules = Rule::ALL.iter().filter(|rule| rule.level(*edition).is_some()).map(|rule| rule.id());
        for id in rules.chain(cases.iter().map(|case| &*case.id)) {
            ids.entry(id.into()).or_default().insert(edition.to_string());
        }
    }
    ids
}

/// The ids that each revision added, from the first.
fn listed(root: &Path) -> Result<Vec<Ids>> {
    Ok(parse(&read_text(&root.join(FILE))?))
}

fn parse(text: &str) -> Vec<Ids> {
    let section = |text: &str| {
        let rows = text.lines().filter_map(|line| line.split_once('\t'));
        rows.map(|(id, editions)| (id.into(), editions.split(' ').map(String::from).collect())).collect()
    };
    text.split(REVISION).skip(1).map(section).collect()
}

/// Ids that no revision has make a new one.
fn extend(revisions: &mut Vec<Ids>, current: Ids) {
    let mut added = Ids::new();
    for (id, editions) in current {
        let ids = revisions.iter_mut().find(|ids| ids.contains_key(&id)).unwrap_or(&mut added);
        ids.entry(id).or_default().extend(editions);
    }
    if !added.is_empty() {
        revisions.push(added);
    }
}

fn list(revisions: &[Ids]) -> String {
    let mut text = HEADER.to_string();
    for (revision, ids) in (1..).zip(revisions) {
        text += &format!("{REVISION}{revision}\n");
        for (id, editions) in ids {
            text += &format!("{id}\t{}\n", Vec::from_iter(editions.iter().cloned()).join(" "));
        }
    }
    text
}

fn stretches(revisions: &[Ids]) -> String {
    let mut rows = Vec::new();
    for (revision, ids) in (1..).zip(revisions) {
        rows.extend(ids.keys().map(|id| (id, revision)));
    }
    rows.sort();
    rows.dedup_by_key(|&mut (_, revision)| revision);
    rows.iter().fold(STRETCHES_HEADER.into(), |text, (id, revision)| text + &format!("{id}\t{revision}\n"))
}

/// Both files, with any new ids.
pub fn pages(root: &Path, suites: &[Cases]) -> Result<[(&'static str, String); 2]> {
    let mut revisions = listed(root)?;
    extend(&mut revisions, current(suites));
    Ok([(FILE, list(&revisions)), (STRETCHES, stretches(&revisions))])
}

pub fn lost(root: &Path, suites: &[Cases]) -> Result<Vec<String>> {
    let current = current(suites);
    let is_lost = |(id, editions): &(String, _)| current.get(id).is_none_or(|now| !now.is_superset(editions));
    let lost = listed(root)?.into_iter().flatten().filter(is_lost);
    Ok(lost.map(|(id, _)| format!("{id} is gone from an edition")).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_revision_rises_when_ids_are_added_and_only_then() {
        let ids = |names: &[&str]| names.iter().map(|&id| (id.into(), ["3".into()].into())).collect::<Ids>();
        let mut revisions = vec![ids(&["a", "b", "e"])];
        extend(&mut revisions, ids(&["a", "b", "e"]));
        assert_eq!(revisions.len(), 1);
        extend(&mut revisions, ids(&["a", "b", "c", "d", "e"]));
        assert_eq!(parse(&list(&revisions)), [ids(&["a", "b", "e"]), ids(&["c", "d"])]);
        assert_eq!(stretches(&revisions), format!("{STRETCHES_HEADER}a\t1\nc\t2\ne\t1\n"));
    }
}
