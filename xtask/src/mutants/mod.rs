//! Mutation analysis of the codec, with the suite's cases and judges as the only test.

mod bounds;
mod mutant;
mod probe;
mod probes;
mod promises;
mod reasons;
mod report;
mod score;
mod scratch;
mod script;
mod subject;
mod trial;
mod weave;

pub use score::share;

use anyhow::{Context, Result};
use mutant::Mutant;
use pngcert_core::case::Shard;
use pngcert_forge::Rng;
use probe::{Fate, Probe};
use reasons::Reasons;
use score::Outcome;
use scratch::{Scratch, Weaving};
use std::{
    fs::{self, File},
    io::Write,
    num::NonZeroUsize,
    path::{Path, PathBuf},
};
use subject::{Program, Subject};
use trial::Trial;

/// The file in which a run leaves the keys of its survivors.
const SURVIVORS: &str = "survivors.txt";

#[derive(clap::Args)]
pub struct Mutants {
    /// Take every Nth mutant, from the Ith on (1/N to N/N)
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// Take only the mutants whose key, as in reasons.txt, has this text
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    /// Take a random sample of this many, which is the same from run to run
    #[arg(long, value_name = "N")]
    sample: Option<usize>,
    /// Take only the survivors of this shard's last run
    #[arg(long)]
    survivors: bool,
    /// Compile each mutant by itself and give it every file, which is much slower and should give the same result
    #[arg(long)]
    one_by_one: bool,
    /// Also try this many random cases on each mutant that the suite kills by a verdict, a pixel or a value
    #[arg(long, value_name = "N")]
    random: Option<u64>,
    /// Also write the whole report of `pngcert run` on each of those mutants, as JSON
    #[arg(long, value_name = "DIR")]
    reports: Option<PathBuf>,
    /// Write the report of only every Nth mutant, since each takes some seconds
    #[arg(long, value_name = "N", default_value = "1", requires = "reports")]
    every: NonZeroUsize,
}

impl Mutants {
    /// Returns whether every survivor has a reason.
    pub fn execute(self, root: &Path) -> Result<bool> {
        let scratch = Scratch::new(root, root.join("target/mutants").join(self.shard_name()))?;
        let reasons = Reasons::read(root)?;
        let (excluded, mut mutants): (Vec<Mutant>, Vec<Mutant>) =
            self.select(&scratch)?.into_iter().partition(|mutant| reasons.excludes(&mutant.key));
        let selected = excluded.len() + mutants.len();
        // In this order, a run that is cut short has tried a fair sample too.
        Rng::new(&[0]).shuffle(&mut mutants);
        mutants.truncate(self.sample.unwrap_or(usize::MAX));
        let outcomes = self.try_all(&scratch, &mutants)?;
        println!(
            "{selected} mutants: {} excluded, {} taken, of which {} don't compile and {} run",
            excluded.len(),
            mutants.len(),
            mutants.len() - outcomes.len(),
            outcomes.len()
        );

        let survivors = outcomes.iter().filter(|outcome| outcome.suite == Fate::Survived);
        let survivors: Vec<&str> = survivors.map(|outcome| &*outcome.key).collect();
        // Reasons may have been added while the mutants ran.
        let reasons = Reasons::read(root)?;
        if self.only.is_empty() {
            fs::write(scratch.folder.join(SURVIVORS), survivors.join("\n"))?;
        }
        if self.only.is_empty() && self.sample.is_none() && self.shard.count == 1 {
            for key in reasons.needless(&survivors) {
                println!("no longer a survivor, so take it out of {}: {key}", reasons::FILE);
            }
        }
        Ok(score::print(&outcomes, &reasons))
    }

    fn shard_name(&self) -> String {
        format!("{}-of-{}", self.shard.index, self.shard.count)
    }

    fn select(&self, scratch: &Scratch) -> Result<Vec<Mutant>> {
        let numbered = (0..).zip(mutant::list(&scratch.folder)?);
        let mut mutants: Vec<Mutant> = numbered.filter(|(at, _)| self.shard.has(*at)).map(|(_, it)| it).collect();
        mutants.retain(|mutant| mutant.key.contains(&self.only));
        if self.survivors {
            let keys = fs::read_to_string(scratch.folder.join(SURVIVORS)).context("there was no earlier run")?;
            mutants.retain(|mutant| keys.lines().any(|key| key == mutant.key));
        }
        Ok(mutants)
    }

    /// The outcomes of the mutants that compile. Each goes into a table as soon as it is known.
    fn try_all(&self, scratch: &Scratch, mutants: &[Mutant]) -> Result<Vec<Outcome>> {
        let Weaving { program: woven_program, woven, unviable } =
            scratch.build_woven(if self.one_by_one { &[] } else { mutants })?;
        let prepare = |probes: Vec<Probe>| Trial::new(probes, Subject::new(woven_program.clone()));
        let suite = prepare(probes::suite()?)?;
        let pngsuite = std::env::var_os("PNGSUITE_DIR").map(|folder| prepare(probes::pngsuite(folder.as_ref())?));
        let pngsuite = pngsuite.transpose()?;
        let random = self.random.map(|count| prepare(probes::random(count))).transpose()?;

        let path = scratch.folder.join("outcomes.tsv");
        eprintln!("{} of {} mutants are in one build; outcomes go to {}", woven.len(), mutants.len(), path.display());
        let mut table = File::create(path)?;
        writeln!(table, "number\tsuite\tpngsuite\trandom\tcase\tmutant\tkey")?;
        let mut outcomes = Vec::new();
        for (number, mutant) in mutants.iter().enumerate().filter(|(number, _)| !unviable.contains(number)) {
            let (program, function) = if woven.contains(&number) {
                (Program { number: Some(number), ..woven_program.clone() }, Some(mutant.function))
            } else {
                let Some(program) = scratch.build_alone(mutant)? else { continue };
                (program, None)
            };
            let run = |trial: &Trial| trial.run(Subject::new(program.clone()), function);
            let (fate, case) = run(&suite);
            let mut outcome = Outcome { key: mutant.key.clone(), suite: fate, pngsuite: None, random: None };
            outcome.pngsuite = pngsuite.as_ref().map(|trial| run(trial).0);
            if fate == Fate::Wrong {
                outcome.random = random.as_ref().map(|trial| run(trial).0);
                self.write_report(&program, number, &mutant.key)?;
            }
            let fates =
                [Some(fate), outcome.pngsuite, outcome.random].map(|fate| fate.map(Fate::name).unwrap_or_default());
            writeln!(table, "{number}\t{}\t{case}\t{}\t{}", fates.join("\t"), mutant.name, mutant.key)?;
            outcomes.push(outcome);
        }
        Ok(outcomes)
    }

    fn write_report(&self, program: &Program, number: usize, key: &str) -> Result<()> {
        let Some(folder) = self.reports.as_ref().filter(|_| number % self.every == 0) else { return Ok(()) };
        let Some(mut report) = report::of(program)? else {
            eprintln!("mutant {number} hangs too often for a report");
            return Ok(());
        };
        report.decoder.name = key.into();
        fs::create_dir_all(folder)?;
        let path = folder.join(format!("{}-{number}.json", self.shard_name()));
        Ok(fs::write(path, serde_json::to_vec(&report)?)?)
    }
}
