//! The report that was kept from a decoder's last run, beside its baseline.

use anyhow::{Context, Result};
use pngcert::{CaseResult, Harm, Report, Verdict};
use pngcert_runner::run::Baseline;
use std::{
    collections::HashSet,
    fs,
    path::{Path, PathBuf},
};

pub const FOLDER: &str = "target/scoreboard";
const UNREAD: &str = "not in the baseline, so not read against its clause";

pub fn report_path(root: &Path, id: &str) -> PathBuf {
    root.join(FOLDER).join(format!("{id}.json"))
}

pub fn baseline_path(root: &Path, id: &str) -> PathBuf {
    root.join(format!("conformance/baselines/{id}.txt"))
}

pub struct Record {
    pub report: Report,
    pub baseline: Baseline,
}

/// The failing cases that have one cause.
pub struct Fault<'a> {
    pub reason: &'a str,
    pub cases: Vec<&'a CaseResult>,
}

impl Fault<'_> {
    /// The worst that any of its cases shows.
    pub fn harm(&self) -> Option<Harm> {
        self.cases.iter().filter_map(|case| case.harm).min()
    }
}

impl Record {
    pub fn read(root: &Path, id: &str) -> Result<Self> {
        let path = report_path(root, id);
        let baseline = baseline_path(root, id);
        let text = fs::read_to_string(&path).with_context(|| format!("can't read {}", path.display()))?;
        let report = serde_json::from_str(&text).with_context(|| format!("{} is no report", path.display()))?;
        let baseline = if baseline.exists() { Baseline::read(&baseline)? } else { Baseline::default() };
        Ok(Self { report, baseline })
    }

    pub fn read_if_kept(root: &Path, id: &str) -> Result<Option<Self>> {
        report_path(root, id).exists().then(|| Self::read(root, id)).transpose()
    }

    pub fn failures(&self) -> impl Iterator<Item = &CaseResult> {
        self.report.cases.iter().filter(|case| case.verdict == Verdict::Fail)
    }

    /// Baseline entries with one reason are one fault, and a case belongs to the first entry that matches it.
    /// The worst comes first.
    pub fn faults(&self) -> Vec<Fault<'_>> {
        let entries = self.baseline.entries().filter(|entry| entry.is_explained() && !entry.advisory);
        let listed = entries.flat_map(|entry| entry.matching(&self.report.cases).map(|case| (&*entry.reason, case)));
        let mut faults: Vec<Fault> = Vec::new();
        let mut seen = HashSet::new();
        for (reason, case) in listed.chain(self.failures().map(|case| (UNREAD, case))) {
            if case.verdict != Verdict::Fail || !seen.insert(&case.id) {
                continue;
            }
            let is_same =
                |fault: &&mut Fault| fault.reason == reason && (reason != UNREAD || fault.cases[0].rule == case.rule);
            match faults.iter_mut().find(is_same) {
                Some(fault) => fault.cases.push(case),
                None => faults.push(Fault { reason, cases: vec![case] }),
            }
        }
        faults.sort_by_key(Fault::harm);
        faults
    }
}
