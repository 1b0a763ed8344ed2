//! The gate, and the command that mends what it finds stale.

use crate::{cases::Cases, covering, docs, ids, ledger};
use anyhow::Result;
use pngcert::{Edition, Run, Verdict};
use pngcert_codec::{Reader, Rule};
use pngcert_core::role::{Role, Task};
use pngcert_protocol::RoleName;
use pngcert_runner::{
    in_process,
    run::{Baseline, Settings},
};
use pngcert_suite::{
    decoder::{
        PngCrate,
        suite::{Suite, folder, gaps, misreading},
    },
    encoder::PngCrateEncoder,
    owners,
};
use std::{fs, path::Path};

const IMAGES: &str = "suite-images";
const LARGEST_CORPUS: u64 = 8_000_000;

/// What the generated files are made from.
struct Sources {
    /// The decoder's, by edition.
    suites: Vec<Suite>,
    all: Vec<Cases>,
    ledger: Vec<ledger::Text>,
}

impl Sources {
    fn read(root: &Path) -> Result<Self> {
        let suites = Edition::ALL.iter().map(|&edition| Suite::new(edition)).collect();
        Ok(Self { suites, all: Cases::of_each_edition(), ledger: ledger::read(root)? })
    }

    fn newest(&self) -> &Suite {
        &self.suites[Edition::Third as usize]
    }

    /// Each generated text file, and what it should hold.
    fn pages(&self, root: &Path) -> Result<Vec<(&'static str, String)>> {
        let docs = docs::pages(&self.suites, &self.all, &self.ledger);
        Ok(docs.into_iter().chain(ids::pages(root, &self.all)?).collect())
    }
}

pub fn generate(root: &Path) -> Result<()> {
    let sources = Sources::read(root)?;
    folder::write(sources.newest(), &root.join(IMAGES))?;
    sources.pages(root)?.into_iter().try_for_each(|(path, text)| Ok(fs::write(root.join(path), text)?))
}

/// Prints one check's result, and returns whether it passed.
fn step(what: &str, problems: &[String]) -> bool {
    println!("{} {what}", if problems.is_empty() { "ok  " } else { "FAIL" });
    problems.iter().take(20).for_each(|problem| println!("     {problem}"));
    problems.is_empty()
}

pub fn gate(root: &Path) -> Result<bool> {
    let sources = Sources::read(root)?;
    let mut passed = is_current(root, &sources)?;
    passed &= step(&format!("every id in {} still exists", ids::FILE), &ids::lost(root, &sources.all)?);
    passed &= is_covered(root, &sources)?;
    let what = format!("combined/ has all {} legal pairs and triples of features", covering::size());
    passed &= step(&what, &covering::problems(root)?);
    for suite in &sources.suites {
        for role in owners() {
            passed &= reference_passes(role, suite)?;
        }
    }
    passed &= matches_baseline(root, "png.txt", Run::new(|| PngCrate))?;
    passed &= matches_baseline(root, "png-encoder.txt", Run::encoder(|| PngCrateEncoder))?;
    Ok(passed)
}

fn is_current(root: &Path, sources: &Sources) -> Result<bool> {
    let images = root.join(IMAGES);
    let differences = folder::differences(sources.newest(), &images);
    let mut stale: Vec<_> = differences.iter().map(|difference| format!("{IMAGES}/{difference}")).collect();
    for (path, text) in sources.pages(root)? {
        if !fs::read_to_string(root.join(path)).is_ok_and(|found| found.replace("\r\n", "\n") == text) {
            stale.push(format!("{path} is missing or differs"));
        }
    }
    if !stale.is_empty() {
        stale.insert(0, "these are stale; run `cargo xtask generate`".into());
    }
    let files = walkdir::WalkDir::new(images).into_iter().flatten().filter_map(|entry| entry.metadata().ok());
    let size: u64 = files.filter(|file| file.is_file()).map(|file| file.len()).sum();
    if size > LARGEST_CORPUS {
        stale.push(format!("{IMAGES}/ is larger than {LARGEST_CORPUS} bytes"));
    }
    let corpus = format!("{} files, {:.1} MB", sources.newest().cases.len(), size as f64 / 1e6);
    Ok(step(&format!("{IMAGES}/ ({corpus}) and the generated docs are current"), &stale))
}

fn is_covered(root: &Path, Sources { suites, all, ledger }: &Sources) -> Result<bool> {
    let mut missing = docs::unexplained_rulings(root)?;
    for (suite, cases) in suites.iter().zip(all) {
        missing
            .extend(gaps(suite).into_iter().chain(cases.gaps()).map(|gap| format!("edition {}: {gap}", suite.edition)));
    }
    let has_cases = step(&format!("all {} rules have their cases in every edition", Rule::ALL.len()), &missing);
    let requirements: usize = ledger.iter().map(|text| text.rows.len()).sum();
    let what = format!("all {requirements} requirements in the ledger have a rule or a reason");
    Ok(step(&what, &ledger::problems(ledger)) && has_cases)
}

/// A strict run of the role's reference program, if it has one.
struct ReferenceRun(Edition);

impl Task for ReferenceRun {
    type Output = Result<Option<pngcert::Report>, pngcert::Error>;

    fn perform<R: Role>(self) -> Self::Output {
        let settings = Settings { edition: self.0, strict: true, ..Settings::default() };
        R::reference().map(|factory| settings.run(&in_process::connect_factory(factory))).transpose()
    }
}

/// `suite` is the decoder's in the edition to go by.
fn reference_passes(role: RoleName, suite: &Suite) -> Result<bool> {
    let Some(report) = pngcert_suite::perform(role, ReferenceRun(suite.edition))? else { return Ok(true) };
    let mut problems = Vec::new();
    if role == RoleName::Decoder {
        let mut reader = Reader::new(suite.edition);
        problems.extend(suite.cases.iter().filter_map(|case| misreading(case, &mut reader)));
    }
    // A skip would hide that nothing can pass the case.
    if report.cases.iter().any(|case| case.verdict != Verdict::Pass) {
        problems.push(report.to_string());
    }
    Ok(step(&format!("reference {role}, edition {}: {}", suite.edition, report.summary), &problems))
}

fn matches_baseline(root: &Path, name: &str, run: Run) -> Result<bool> {
    let file = format!("conformance/baselines/{name}");
    let report = run.baseline(root.join(&file)).run()?;
    let baseline = Baseline::read(&root.join(&file))?;
    let unexplained = baseline.entries().filter(|entry| !entry.is_explained());
    let mut problems: Vec<_> = unexplained.map(|entry| format!("{} needs a reason in {file}", entry.pattern)).collect();
    if !report.is_success() {
        problems.push(report.to_string());
    }
    Ok(step(&format!("{} matches {name}: {}", report.decoder.name, report.summary), &problems))
}
