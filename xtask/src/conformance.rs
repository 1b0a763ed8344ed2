//! The gate, and the command that mends what it finds stale.

use crate::{docs, ids, ledger};
use anyhow::Result;
use pngcert::{
    Edition, Run,
    internal::{Baseline, PngCrate, Reference, Suite, folder, gaps, misreading},
};
use pngcert_codec::{Reader, Rule};
use std::{fs, path::Path};

const IMAGES: &str = "suite-images";
const BASELINE: &str = "conformance/baselines/png.txt";
const LARGEST_CORPUS: u64 = 8_000_000;

pub fn generate(root: &Path) -> Result<()> {
    let suites = suites();
    folder::write(&suites[Edition::Third as usize], &root.join(IMAGES))?;
    generated(root, &suites, &ledger::read(root)?)?
        .into_iter()
        .try_for_each(|(path, text)| Ok(fs::write(root.join(path), text)?))
}

/// Each generated text file, and what it should hold.
fn generated(root: &Path, suites: &[Suite], ledger: &[ledger::Text]) -> Result<Vec<(&'static str, String)>> {
    Ok(docs::pages(suites, ledger).into_iter().chain([ids::page(root, suites)?]).collect())
}

fn suites() -> Vec<Suite> {
    Edition::ALL.iter().map(|&edition| Suite::new(edition)).collect()
}

/// Prints one check's result, and returns whether it passed.
fn step(what: &str, problems: &[String]) -> bool {
    println!("{} {what}", if problems.is_empty() { "ok  " } else { "FAIL" });
    problems.iter().take(20).for_each(|problem| println!("     {problem}"));
    problems.is_empty()
}

pub fn gate(root: &Path) -> Result<bool> {
    let (suites, ledger) = (suites(), ledger::read(root)?);
    let newest = &suites[Edition::Third as usize];

    let mut stale: Vec<_> = folder::differences(newest, &root.join(IMAGES))
        .iter()
        .map(|difference| format!("{IMAGES}/{difference}"))
        .collect();
    let differs = |(path, text): &(&str, String)| {
        fs::read_to_string(root.join(path)).ok().map(|found| found.replace("\r\n", "\n")).as_ref() != Some(text)
    };
    stale.extend(
        generated(root, &suites, &ledger)?
            .into_iter()
            .filter(differs)
            .map(|(path, _)| format!("{path} is missing or differs")),
    );
    if !stale.is_empty() {
        stale.insert(0, "these are stale; run `cargo xtask generate`".into());
    }
    let size: u64 = walkdir::WalkDir::new(root.join(IMAGES))
        .into_iter()
        .flatten()
        .filter_map(|entry| entry.metadata().ok())
        .filter(|file| file.is_file())
        .map(|file| file.len())
        .sum();
    stale.extend((size > LARGEST_CORPUS).then(|| format!("{IMAGES}/ is larger than {LARGEST_CORPUS} bytes")));
    let mut passed = step(
        &format!(
            "{IMAGES}/ ({} files, {:.1} MB) and the generated docs are current",
            newest.cases.len(),
            size as f64 / 1e6
        ),
        &stale,
    );

    passed &= step(&format!("every id in {} still exists", ids::FILE), &ids::lost(root, &suites)?);

    let gaps: Vec<_> = suites
        .iter()
        .flat_map(|suite| gaps(suite).into_iter().map(|gap| format!("edition {}: {gap}", suite.edition)))
        .collect();
    passed &= step(
        &format!("all {} rules have their cases in every edition", Rule::ALL.len()),
        &[gaps, docs::unexplained_rulings(root)?].concat(),
    );
    passed &= step(
        &format!(
            "all {} requirements in the ledger have a rule or a reason",
            ledger.iter().map(|text| text.rows.len()).sum::<usize>()
        ),
        &ledger::problems(&ledger),
    );

    for suite in &suites {
        let (edition, mut reader) = (suite.edition, Reader::new(suite.edition));
        let report = Run::new(move || Reference::new(edition)).edition(edition).strict(true).run()?;
        let mut problems: Vec<_> = suite.cases.iter().filter_map(|case| misreading(case, &mut reader)).collect();
        problems.extend((report.summary.pass != suite.cases.len()).then(|| report.to_string()));
        passed &= step(&format!("reference codec, edition {edition}: {}", report.summary), &problems);
    }

    let report = Run::new(|| PngCrate).baseline(root.join(BASELINE)).run()?;
    let baseline = Baseline::read(&root.join(BASELINE))?;
    let mut problems: Vec<_> = baseline
        .entries()
        .filter(|entry| !entry.is_explained())
        .map(|entry| format!("{} needs a reason in {BASELINE}", entry.pattern))
        .collect();
    problems.extend((!report.is_success()).then(|| report.to_string()));
    Ok(step(&format!("{} matches its baseline: {}", report.decoder.name, report.summary), &problems) && passed)
}
