//! Takes a mutant through a set of probes.

use super::{
    probe::{Fate, Probe},
    subject::Subject,
};
use anyhow::{Result, ensure};
use pngcert::{Claims, Decoder};
use std::collections::HashMap;

pub struct Trial {
    /// The promises come last.
    probes: Vec<Probe>,
    /// For each woven function, the probes that enter it. No other can tell its mutants from the codec.
    entering: HashMap<usize, Vec<usize>>,
    claims: Claims,
}

impl Trial {
    /// Checks that the codec passes as it is, and learns from that which probes enter which functions.
    pub fn new(probes: Vec<Probe>, mut unmutated: Subject) -> Result<Self> {
        let claims = unmutated.claims();
        let mut entering: HashMap<usize, Vec<usize>> = HashMap::new();
        for (index, probe) in probes.iter().enumerate() {
            let fate = probe.run(&mut unmutated, &claims);
            ensure!(fate == Fate::Survived, "the codec fails without a mutant: {}, {}", fate.name(), probe.name());
            for function in unmutated.entered()? {
                entering.entry(function).or_default().push(index);
            }
        }
        Ok(Self { probes, entering, claims })
    }

    /// The mutant's fate, and the probe that settled it. `function` is the woven one that it changes.
    pub fn run(&self, mut mutant: Subject, function: Option<usize>) -> (Fate, String) {
        let probes: Vec<&Probe> = match function {
            Some(function) => self.entering.get(&function).into_iter().flatten().map(|&at| &self.probes[at]).collect(),
            None => self.probes.iter().collect(),
        };
        let mut fate = Fate::Survived;
        let mut settled_by = String::new();
        for probe in probes {
            let is_promise = matches!(probe, Probe::Promised { .. });
            // A lesser death may still give way to a failure, so the judged probes go on after it.
            if fate <= Fate::Died || (is_promise && fate != Fate::Survived) {
                break;
            }
            let found = probe.run(&mut mutant, &self.claims);
            if found < fate {
                fate = found;
                settled_by = probe.name();
            }
        }
        (fate, settled_by)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mutants::probes;
    use mutant_harness::messages::Reply;

    /// The analysis is not run in CI, so this keeps its promises true. It also tries each small file at its exact limits.
    #[test]
    fn the_codec_passes_every_probe_and_a_tampered_one_meets_its_fate() {
        let probes = probes::suite().unwrap();
        let bounds = |probe: &Probe| match probe {
            Probe::Promised { promises, .. } => promises.bounds.len(),
            _ => 0,
        };
        assert!(probes.iter().map(bounds).sum::<usize>() > 10_000);
        let mut trial = Trial::new(probes, Subject::unmutated(|_| {})).unwrap();

        trial.probes = trial.probes.into_iter().step_by(101).collect();
        let fate = |tamper: fn(&mut Reply)| trial.run(Subject::unmutated(tamper), None).0;
        let passes_all = |reply: &mut Reply| {
            if let Reply::Checked(checked) = reply {
                checked.valid = Some(true);
            }
        };
        let names_nothing = |reply: &mut Reply| {
            if let Reply::Checked(checked) = reply {
                checked.findings.clear();
            }
        };
        let breaks_its_word = |reply: &mut Reply| {
            if let Reply::Broke(promise) = reply {
                *promise = Some("any".into());
            }
        };
        assert_eq!(fate(passes_all), Fate::Wrong);
        assert_eq!(fate(|reply| *reply = Reply::Entered(Vec::new())), Fate::Died);
        assert_eq!(fate(names_nothing), Fate::Misnamed);
        assert_eq!(fate(breaks_its_word), Fate::Unfaithful);
        assert_eq!(fate(|_| {}), Fate::Survived);
    }
}
