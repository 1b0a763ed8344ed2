//! Mutation analysis of the codec, with the generated suite as the only test.

mod bounds;
mod expectations;
mod mutant;
mod promises;
mod reasons;
#[allow(dead_code)]
#[path = "../../examples/mutant-harness/record.rs"]
mod record;
mod score;
mod scratch;
mod trial;
mod weave;

use anyhow::{Context, Result};
use mutant::Mutant;
use pngcert::internal::Shard;
use reasons::Reasons;
use score::Outcome;
use scratch::Scratch;
use std::{
    fs::{self, File},
    io::Write,
    path::{Path, PathBuf},
};
use trial::{Fate, Trial};

#[derive(clap::Args)]
pub struct Mutants {
    /// Take every Nth mutant, from the Ith on (1/N to N/N)
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// Take only the mutants whose key, as in reasons.txt, has this text
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    /// Take only the survivors of this shard's last run
    #[arg(long)]
    survivors: bool,
    /// Compile each mutant by itself, which is much slower and should give the same result
    #[arg(long)]
    one_by_one: bool,
}

impl Mutants {
    /// Returns whether every survivor has a reason.
    pub fn execute(self, root: &Path) -> Result<bool> {
        let Shard { index, count } = self.shard;
        let scratch = Scratch::new(root, root.join(format!("target/mutants/{index}-of-{count}")))?;
        let (reasons, last) = (Reasons::read(root)?, scratch.folder.join("survivors.txt"));
        let survivors = self.survivors.then(|| fs::read_to_string(&last)).transpose().context("no earlier run")?;
        let (excluded, mutants): (Vec<_>, Vec<_>) = mutant::list(&scratch.folder)?
            .into_iter()
            .skip(index as usize - 1)
            .step_by(count as usize)
            .filter(|mutant| mutant.key.contains(&self.only))
            .filter(|mutant| survivors.as_ref().is_none_or(|keys| keys.lines().any(|key| key == mutant.key)))
            .partition(|mutant| reasons.excludes(&mutant.key));

        let outcomes = self.try_all(&scratch, &mutants)?;
        let (excluded, run, unviable) = (excluded.len(), outcomes.len(), mutants.len() - outcomes.len());
        println!("{} mutants: {excluded} excluded, {unviable} don't compile, {run} run", excluded + mutants.len());
        let alive = outcomes.iter().filter(|outcome| outcome.ours == Fate::Survived);
        let alive: Vec<_> = alive.map(|outcome| &*outcome.key).collect();
        // Reasons may have been added while the mutants ran.
        let reasons = Reasons::read(root)?;
        if self.only.is_empty() {
            fs::write(last, alive.join("\n"))?;
            for key in reasons.keys().filter(|key| count == 1 && !alive.contains(key)) {
                println!("no longer a survivor, so take it out of {}: {key}", reasons::FILE);
            }
        }
        Ok(score::print(&outcomes, &reasons))
    }

    /// The outcomes of the mutants that compile. Each goes into a table as soon as it is known.
    fn try_all(&self, scratch: &Scratch, mutants: &[Mutant]) -> Result<Vec<Outcome>> {
        let (harness, woven) = scratch.build_woven(if self.one_by_one { &[] } else { mutants })?;
        let prepare = |name: &str, records| {
            let path = scratch.folder.join(name);
            expectations::write(&path, records).and_then(|()| Trial::new(&path, &harness))
        };
        let ours = prepare("suite.records", expectations::suite())?;
        let pngsuite = std::env::var_os("PNGSUITE_DIR")
            .map(|folder| prepare("pngsuite.records", expectations::pngsuite(&PathBuf::from(folder))?))
            .transpose()?;

        let path = scratch.folder.join("outcomes.tsv");
        eprintln!("{} of {} mutants are in one build; outcomes go to {}", woven.len(), mutants.len(), path.display());
        let (mut table, mut outcomes) = (File::create(path)?, Vec::new());
        writeln!(table, "suite\tpngsuite\tcase\tmutant\tkey")?;
        for index in woven.iter().copied().chain((0..mutants.len()).filter(|index| !woven.contains(index))) {
            let (mutant @ Mutant { name, key, .. }, number) = (&mutants[index], woven.get(&index).copied());
            let built = if number.is_some() { Some(harness.clone()) } else { scratch.build_alone(mutant)? };
            let Some(harness) = built else {
                writeln!(table, "unviable\tunviable\t\t{name}\t{key}")?;
                continue;
            };
            let (ours, case) = ours.run(&harness, number)?;
            let pngsuite = pngsuite.as_ref().map(|trial| trial.run(&harness, number)).transpose()?.map(|run| run.0);
            writeln!(table, "{}\t{}\t{case}\t{name}\t{key}", ours.name(), pngsuite.map_or("", Fate::name))?;
            outcomes.push(Outcome { key: key.clone(), ours, pngsuite });
        }
        Ok(outcomes)
    }
}

#[cfg(test)]
#[path = "../../examples/mutant-harness/judged.rs"]
mod judged;
#[cfg(test)]
#[path = "../../examples/mutant-harness/promised.rs"]
mod promised;
#[cfg(test)]
#[path = "../../examples/mutant-harness/rewritten.rs"]
mod rewritten;

/// The analysis is not run in CI, so this keeps its expectations true. It also tries each small file at its exact limits.
#[test]
fn the_codec_meets_every_expectation_and_promise() {
    use pngcert_codec::{Edition, Reader};
    let mut readers: Vec<_> = Edition::ALL.iter().map(|&edition| Reader::new(edition)).collect();
    let (records, mut faults) = (expectations::suite(), Vec::new());
    for record in &records {
        let reader = &mut readers[usize::from(record.edition)];
        assert_eq!(judged::answers(record, reader).unwrap(), (true, true), "{}", record.id);
        faults.extend(promised::broken(record, reader).unwrap().map(|promise| format!("{}: {promise}", record.id)));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(records.iter().map(|record| record.bounds.len()).sum::<usize>() > 10_000);
}
