//! What the unmutated codec was asked and what it replied. A mutant that replies the same needs no judge, and can be
//! asked many questions at a time.

use super::subject::{Exchange, Subject};
use mutant_harness::messages::fingerprint;
use std::collections::{BTreeSet, HashMap};

#[derive(Default)]
pub struct Script {
    exchanges: Vec<Exchange>,
    /// Each exchange's index, by the fingerprint of its question. Many probes ask about the same twin.
    indexes: HashMap<u64, usize>,
    /// For each probe, its exchanges.
    probes: Vec<Vec<usize>>,
}

impl Script {
    /// Notes the exchanges of the next probe.
    pub fn push(&mut self, exchanges: Vec<Exchange>) {
        let mut asked = Vec::new();
        for exchange in exchanges {
            let index = *self.indexes.entry(fingerprint(&exchange.question)).or_insert(self.exchanges.len());
            if index == self.exchanges.len() {
                self.exchanges.push(exchange);
            }
            asked.push(index);
        }
        self.probes.push(asked);
    }

    /// The bytes of a probe's questions and replies, which say roughly how long it takes.
    pub fn weight(&self, probe: usize) -> usize {
        let exchanges = self.probes[probe].iter().map(|&index| &self.exchanges[index]);
        exchanges.map(|exchange| exchange.question.len() + exchange.reply_length).sum()
    }

    /// Those of the probes in which a mutant gives another reply than the codec. If it dies, any of them may be one.
    pub fn departures(&self, probes: &[usize], mutant: &mut Subject) -> Vec<usize> {
        let asked: BTreeSet<usize> = probes.iter().flat_map(|&probe| &self.probes[probe]).copied().collect();
        let questions = asked.iter().map(|&index| &self.exchanges[index].question[..]);
        let Ok(replies) = mutant.fingerprints(questions) else { return probes.to_vec() };
        let differs = |&(index, reply): &(usize, u64)| self.exchanges[index].reply_fingerprint != reply;
        let different: BTreeSet<usize> =
            asked.into_iter().zip(replies).filter(differs).map(|(index, _)| index).collect();
        let departs = |probe: &usize| self.probes[*probe].iter().any(|index| different.contains(index));
        probes.iter().copied().filter(departs).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use mutant_harness::messages::Reply;

    #[test]
    fn only_a_probe_with_another_reply_departs() {
        let mut script = Script::default();
        for (file, is_tampered) in [(&b"one"[..], false), (b"two", true), (b"three", false)] {
            let mut codec = Subject::unmutated(move |reply| match reply {
                Reply::Checked(checked) if is_tampered => checked.findings.clear(),
                _ => {}
            });
            codec.transcript = Some(Vec::new());
            codec.check(file).unwrap();
            script.push(codec.transcript.unwrap());
        }
        assert_eq!(script.departures(&[0, 1, 2], &mut Subject::unmutated(|_| {})), [1]);
        let mut dying = Subject::unmutated(|reply| *reply = Reply::Broke(None));
        assert_eq!(script.departures(&[0, 2], &mut dying), [0, 2]);
    }
}
