//! The sets of files that are scored: the suite, random cases, and PngSuite.

use super::{probe::Probe, promises};
use anyhow::{Context, Result, ensure};
use pngcert_codec::{Edition, Reader};
use pngcert_core::role::Recipe as RandomCase;
use pngcert_suite::decoder::{
    cases::random::Recipe,
    suite::{Case, Suite},
};
use pngcert_support::text::digest;
use std::{collections::HashSet, fs, path::Path, rc::Rc};

/// A file that, with its pixels, is longer than this runs only in the newest edition that has it.
const SMALL: usize = 8 << 10;

fn cost(case: &Case) -> usize {
    case.bytes.len() + case.expectation.image.bytes().len() * (1 + case.expectation.frames.len())
}

fn in_both_roles(cases: Vec<Case>) -> impl Iterator<Item = Probe> {
    cases.into_iter().map(Rc::new).flat_map(|case| [Probe::Decode(case.clone()), Probe::Check(case)])
}

/// Every edition's cases. The cheapest come first, since most mutants die on the first few.
pub fn suite() -> Result<Vec<Probe>> {
    let mut cases: Vec<Case> = Edition::ALL.iter().rev().flat_map(|&edition| Suite::new(edition).cases).collect();
    let mut seen = HashSet::new();
    cases.retain(|case| seen.insert((case.bytes.clone(), case.findings.clone())) || cost(case) <= SMALL);
    cases.sort_by_key(cost);

    let mut promised = Vec::new();
    for case in cases.iter().filter(|case| promises::are_made_for(case)) {
        let name = format!("a promise on {} in edition {}", case.id, case.edition);
        promised.push(Probe::Promised { name, promises: promises::of_case(case)? });
    }
    Ok(in_both_roles(cases).chain(promised).collect())
}

/// The first cases of `pngcert fuzz --seed 0`. Of each ten, one is of the sixth draft and one of an older edition.
pub fn random(count: u64) -> Vec<Probe> {
    const OLDER: [Edition; 4] = [Edition::V1_0, Edition::V1_1, Edition::V1_2, Edition::Second];
    let case = |index: u64| {
        let edition = match index % 10 {
            8 => OLDER[(index / 10) as usize % OLDER.len()],
            9 => Edition::Draft6,
            _ => Edition::Third,
        };
        Case { id: format!("random case {index}"), ..Recipe::numbered(0, index).case(edition) }
    };
    let mut cases: Vec<Case> = (0..count).map(case).collect();
    cases.sort_by_key(cost);
    in_both_roles(cases).collect()
}

/// Each line of `expected.tsv` has a file, `yes` or `no` for valid, width, height, depth and the SHA-256 of its RGBA.
pub fn pngsuite(folder: &Path) -> Result<Vec<Probe>> {
    let table = folder.join("expected.tsv");
    let table = fs::read_to_string(&table).with_context(|| format!("can't read {}", table.display()))?;
    let mut probes = Vec::new();
    let mut promised = Vec::new();
    for line in table.lines().skip(1) {
        let fields: Vec<&str> = line.split('\t').collect();
        let name = fields[0].to_owned();
        let file = fs::read(folder.join(&name)).with_context(|| format!("can't read PngSuite's {name}"))?;
        let mut valid_image = None;
        if fields.get(1) == Some(&"yes") {
            // The pixels stand in for their digest, once they are known to have it.
            let image = Reader::new(Edition::Third).decode(&file[..])?.image.context("no image")?;
            let found = format!("{}\t{}\t{}\t{}", image.width(), image.height(), image.depth(), digest(image.bytes()));
            ensure!(fields[2..].join("\t") == found, "the pixels of {name} are not those of expected.tsv");
            let promises = promises::of_clean_file(&file, Edition::Third, &image)?;
            promised.push(Probe::Promised { name: format!("a promise on {name}"), promises });
            valid_image = Some(image);
        }
        probes.push(Probe::Published { name, file, image: valid_image });
    }
    probes.extend(promised);
    Ok(probes)
}
