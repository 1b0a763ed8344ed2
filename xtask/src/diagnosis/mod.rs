//! Measures the diagnosis on programs whose bugs are known.

mod score;

use crate::{peers::DECODERS, replies, scoreboard::Record};
use anyhow::{Context, Result, ensure};
use pngcert::{Edition, Report, Run, Verdict};
use pngcert_core::role::Role;
use pngcert_forge::Rng;
use pngcert_planted::{Bug, Planted};
use pngcert_runner::{campaign::Campaign, results::CaseFacts};
use pngcert_suite::decoder::Decoding;
use score::{Pairs, Singles, failures, main_fault};
use std::{
    collections::HashSet,
    fs,
    path::{Path, PathBuf},
};

/// The planted decoder's bugs, by the part that they are in. Bugs in different parts count as unrelated.
const PARTS: [&[Bug]; 7] =
    [Bug::CHUNKS, Bug::INFLATING, Bug::FILTERS, Bug::SAMPLES, Bug::INTERLACING, Bug::FRAMES, Bug::METADATA];
const PLANTED_PAIRS: usize = 60;
const MUTANT_PAIRS: usize = 200;

#[derive(clap::Args)]
pub struct Diagnosis {
    #[command(subcommand)]
    subject: Subject,
    /// List each bug that isn't one fault, and each pair that isn't kept apart
    #[arg(short, long, global = true)]
    verbose: bool,
}

#[derive(clap::Subcommand)]
enum Subject {
    /// Run the suite on a decoder with one planted bug, and with two
    Planted,
    /// Run a campaign on that decoder for each bug
    Finds {
        #[arg(long, value_name = "N", default_value = "10000")]
        cases: u64,
    },
    /// Read the reports that `cargo xtask mutants --reports DIR` wrote
    Mutants { dir: PathBuf },
    /// Compare the last run of the scoreboard with the reasons in its baselines
    Scoreboard,
}

impl Diagnosis {
    pub fn execute(self, root: &Path) -> Result<()> {
        match &self.subject {
            Subject::Planted => self.planted(),
            Subject::Finds { cases } => self.finds(*cases),
            Subject::Mutants { dir } => self.mutants(dir),
            Subject::Scoreboard => self.scoreboard(root),
        }
    }

    fn planted(&self) -> Result<()> {
        let sound = run(&[])?;
        ensure!(sound.is_success(), "the decoder fails without a bug:\n{sound}");
        let mut singles = Singles::default();
        let mut reports = Vec::new();
        let all = PARTS.concat();
        for &bug in &all {
            let report = run(&[bug])?;
            if report.is_success() {
                println!("the suite misses {bug:?}");
            }
            singles.add(report.faults.len());
            self.list(report.faults.len() > 1, &format!("{bug:?}"), &report);
            reports.push(report);
        }
        singles.print("Planted bugs");

        let mut pairs = Pairs::default();
        let part = |place: usize| PARTS.iter().position(|part| part.contains(&all[place]));
        let is_unrelated = |first: usize, second: usize| part(first) != part(second);
        for [first, second] in some_pairs(all.len(), PLANTED_PAIRS, is_unrelated) {
            let bugs = [all[first], all[second]];
            let both = run(&bugs)?;
            let is_apart = pairs.add(&reports[first], &reports[second], &both);
            self.list(is_apart == Some(false), &format!("{bugs:?}"), &both);
        }
        pairs.print("Pairs of them");
        Ok(())
    }

    fn finds(&self, cases: u64) -> Result<()> {
        let mut singles = Singles::default();
        for bug in PARTS.concat() {
            let out = tempfile::tempdir()?;
            let campaign = Campaign::<Decoding>::new(move || Planted::new(&[bug], &[]), out.path().into());
            let (_, finds) = Campaign { cases: Some(cases), ..campaign }.run()?;
            singles.add(finds.len());
            if finds.is_empty() || (self.verbose && finds.len() > 1) {
                println!("{bug:?} gives {} finds", finds.len());
                finds.iter().for_each(|find| println!("    {}: {}", find.name, find.story.cause));
            }
        }
        singles.print("Planted bugs, as finds");
        Ok(())
    }

    /// The reports are diagnosed anew, so one run of the mutants serves while the diagnosis changes.
    fn mutants(&self, folder: &Path) -> Result<()> {
        let case_facts = CaseFacts::of(&Decoding::suite(Edition::Third));
        let mut singles = Singles::default();
        let mut mutants = Vec::new();
        for path in replies::files(folder)? {
            let report: Report = serde_json::from_slice(&fs::read(&path)?)
                .with_context(|| format!("{} is no report", path.display()))?;
            let report = report.tallied(&case_facts);
            singles.add(report.faults.len());
            self.list(report.faults.len() > 1, &report.decoder.name, &report);
            if !report.faults.is_empty() {
                mutants.push(report);
            }
        }
        singles.print("Mutants");

        // A mutant's name starts with its file.
        let file = |place: usize| mutants[place].decoder.name.split(' ').next();
        let mut pairs = Pairs::default();
        for places in some_pairs(mutants.len(), MUTANT_PAIRS, |first, second| file(first) != file(second)) {
            let [first, second] = places.map(|place| &mutants[place]);
            let both = overlaid(first, second).tallied(&case_facts);
            let is_apart = pairs.add(first, second, &both);
            self.list(is_apart == Some(false), &format!("{} AND {}", first.decoder.name, second.decoder.name), &both);
        }
        pairs.print("Pairs of them");
        Ok(())
    }

    fn scoreboard(&self, root: &Path) -> Result<()> {
        let case_facts = CaseFacts::of(&Decoding::suite(Edition::Third));
        let mut singles = Singles::default();
        let (mut reasons, mut alone, mut faults) = (0, 0, 0);
        for peer in DECODERS {
            let Some(record) = Record::read_if_kept(root, peer.id)? else { continue };
            let report = record.report.clone().tallied(&case_facts);
            let mut main_faults = Vec::new();
            for written in record.faults() {
                let cases: HashSet<&str> = written.cases.iter().map(|case| &*case.id).collect();
                let holding = report.faults.iter().filter(|fault| fault.cases.iter().any(|id| cases.contains(&**id)));
                singles.add(holding.count());
                main_faults.push(main_fault(&report, &cases));
            }
            reasons += main_faults.len();
            alone +=
                main_faults.iter().filter(|it| main_faults.iter().filter(|other| other == it).count() == 1).count();
            faults += report.faults.len();
            self.list(true, &format!("{}, with {} reasons", peer.id, main_faults.len()), &report);
        }
        singles.print("Written reasons");
        println!("{reasons} reasons, {faults} faults; {alone} reasons share their main fault with no other");
        Ok(())
    }

    fn list(&self, is_of_interest: bool, name: &str, report: &Report) {
        if self.verbose && is_of_interest {
            println!("{name}: {} failures", failures(report).len());
            for fault in &report.faults {
                let failing = fault.cases.len();
                println!("    {} {failing} of {}: {}", fault.harm, failing + fault.passing, fault.summary);
            }
        }
    }
}

fn run(bugs: &[Bug]) -> Result<Report> {
    let planted = Planted::new(bugs, &[]);
    Ok(Run::new(move || planted.clone()).run()?)
}

/// A sample of the wanted pairs among `0..count`, which is the same from run to run.
fn some_pairs(count: usize, most: usize, is_wanted: impl Fn(usize, usize) -> bool) -> Vec<[usize; 2]> {
    let mut pairs: Vec<_> = (0..count).flat_map(|first| (0..first).map(move |second| [first, second])).collect();
    pairs.retain(|&[first, second]| is_wanted(first, second));
    Rng::new(&[0]).shuffle(&mut pairs);
    pairs.truncate(most);
    pairs
}

/// The harness runs one mutant at a time, so a case is taken to fail as it does under the first that fails it.
fn overlaid(first: &Report, second: &Report) -> Report {
    let mut both = first.clone();
    for (case, other) in both.cases.iter_mut().zip(&second.cases) {
        if case.verdict != Verdict::Fail && other.verdict == Verdict::Fail {
            *case = other.clone();
        }
    }
    both
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_bugs_in_another_decoder_are_two_faults_with_their_causes() {
        assert!(run(&[]).unwrap().is_success());
        let report = run(&[Bug::AverageWraps, Bug::PanicsPastPalette]).unwrap();
        let summaries: Vec<_> = report.faults.iter().map(|fault| &*fault.summary).collect();
        assert_eq!(summaries[1..], ["rows with the Average filter"]);
        assert!(summaries[0].starts_with("an index past the palette"), "{summaries:?}");
    }

    #[test]
    fn an_ignored_trns_is_one_fault_and_no_slip_of_the_adapter() {
        let report = run(&[Bug::IgnoresTrns]).unwrap();
        assert!(report.faults.len() == 1 && !report.to_string().contains("hint:"), "{report}");
    }

    #[test]
    fn a_slip_in_the_paeth_filter_is_one_find_and_another_bug_is_a_second() {
        let out = tempfile::tempdir().unwrap();
        let planted = || Planted::new(&[Bug::PaethWraps, Bug::RefusesEmptyIdat], &[]);
        let campaign = Campaign::<Decoding>::new(planted, out.path().into());
        let (tally, finds) = Campaign { cases: Some(1000), ..campaign }.run().unwrap();
        assert_eq!(finds.len(), 2, "{tally:?}");
        let notes = fs::read_dir(out.path()).unwrap().flatten().filter(|file| file.path().extension().unwrap() == "md");
        assert_eq!(notes.count(), 2);
    }
}
