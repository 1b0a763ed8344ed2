//! Takes a mutant through a set of probes.

use super::{
    probe::{Fate, Probe},
    script::Script,
    subject::Subject,
};
use anyhow::{Result, ensure};
use pngcert::{Claims, Decoder};
use std::collections::HashMap;

/// The most bytes of questions and replies that are screened at once, well within a mutant's time for one question.
const HEAVIEST_BATCH: usize = 256 << 10;

pub struct Trial {
    /// The promises come last.
    probes: Vec<Probe>,
    /// For each woven function, the probes that enter it. No other can tell its mutants from the codec.
    entering: HashMap<usize, Vec<usize>>,
    script: Script,
    claims: Claims,
}

impl Trial {
    /// Checks that the codec passes as it is, and learns from that which probes enter which functions.
    pub fn new(probes: Vec<Probe>, mut unmutated: Subject) -> Result<Self> {
        let claims = unmutated.claims();
        let mut entering: HashMap<usize, Vec<usize>> = HashMap::new();
        let mut script = Script::default();
        for (index, probe) in probes.iter().enumerate() {
            unmutated.transcript = Some(Vec::new());
            let fate = probe.run(&mut unmutated, &claims);
            ensure!(fate == Fate::Survived, "the codec fails without a mutant: {}, {}", fate.name(), probe.name());
            script.push(unmutated.transcript.take().unwrap_or_default());
            for function in unmutated.entered()? {
                entering.entry(function).or_default().push(index);
            }
        }
        Ok(Self { probes, entering, script, claims })
    }

    /// The mutant's fate, and the probe that settled it. `function` is the woven one that it changes.
    pub fn run(&self, mut mutant: Subject, function: Option<usize>) -> (Fate, String) {
        let all = Vec::from_iter(0..self.probes.len());
        let probes = match function {
            Some(function) => self.entering.get(&function).map_or(&[][..], Vec::as_slice),
            None => &all,
        };
        self.judge(&mut mutant, probes, |batch, mutant| self.script.departures(batch, mutant))
    }

    /// `screen` picks those of a batch of probes that need a judge.
    fn judge(
        &self,
        mutant: &mut Subject,
        mut probes: &[usize],
        screen: impl Fn(&[usize], &mut Subject) -> Vec<usize>,
    ) -> (Fate, String) {
        let mut fate = Fate::Survived;
        let mut settled_by = String::new();
        // A lesser death may still give way to a failure, so the judged probes go on after it.
        let is_settled = |fate: Fate, next: usize| {
            fate <= Fate::Died || (matches!(self.probes[next], Probe::Promised { .. }) && fate != Fate::Survived)
        };
        // Most mutants die at once, so the batches start small.
        let mut allowance = 0;
        while probes.first().is_some_and(|&next| !is_settled(fate, next)) {
            let batch = self.take_batch(&mut probes, allowance);
            allowance = (2 * allowance + 100).min(HEAVIEST_BATCH);
            for index in if batch.len() > 1 { screen(batch, mutant) } else { batch.to_vec() } {
                if is_settled(fate, index) {
                    break;
                }
                let found = self.probes[index].run(mutant, &self.claims);
                if found < fate {
                    fate = found;
                    settled_by = self.probes[index].name();
                }
            }
        }
        (fate, settled_by)
    }

    /// Takes as many probes as weigh `allowance` together, and at least one.
    fn take_batch<'a>(&self, probes: &mut &'a [usize], allowance: usize) -> &'a [usize] {
        let mut weight = 0;
        let fits = |probe: &&usize| {
            weight += self.script.weight(**probe);
            weight <= allowance
        };
        let (batch, rest) = probes.split_at(probes.iter().take_while(fits).count().max(1));
        *probes = rest;
        batch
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
        let trial = Trial::new(probes, Subject::unmutated(|_| {})).unwrap();

        let some = Vec::from_iter((0..trial.probes.len()).step_by(101));
        // Tampering comes after any fingerprint is taken, so nothing is screened out.
        let fate =
            |tamper: fn(&mut Reply)| trial.judge(&mut Subject::unmutated(tamper), &some, |batch, _| batch.to_vec()).0;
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
