//! Every rule and case id that there has been, with its editions. The list only grows, since users store these ids.

use crate::cases::Cases;
use anyhow::{Context, Result};
use pngcert_codec::Rule;
use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

pub const FILE: &str = "conformance/ids.tsv";
const HEADER: &str = "# `cargo xtask generate` adds to this list. An id that has been released is never taken out.\n";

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

fn listed(root: &Path) -> Result<Ids> {
    let text = fs::read_to_string(root.join(FILE)).with_context(|| format!("can't read {FILE}"))?;
    let rows = text.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once('\t'));
    Ok(rows.map(|(id, editions)| (id.into(), editions.split(' ').map(String::from).collect())).collect())
}

/// The file, with any new ids.
pub fn page(root: &Path, suites: &[Cases]) -> Result<(&'static str, String)> {
    let mut ids = listed(root)?;
    current(suites).into_iter().for_each(|(id, editions)| ids.entry(id).or_default().extend(editions));
    let rows = ids.into_iter().map(|(id, editions)| format!("{id}\t{}\n", Vec::from_iter(editions).join(" ")));
    Ok((FILE, rows.fold(HEADER.into(), |text, row| text + &row)))
}

pub fn lost(root: &Path, suites: &[Cases]) -> Result<Vec<String>> {
    let current = current(suites);
    let is_lost = |(id, editions): &(String, _)| current.get(id).is_none_or(|now| !now.is_superset(editions));
    Ok(listed(root)?.into_iter().filter(is_lost).map(|(id, _)| format!("{id} is gone from an edition")).collect())
}
