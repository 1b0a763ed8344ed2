//! Finds the few clues that best tell some failing cases from the passing ones.
//!
//! "Best" is the shortest description: the bits that it takes to name the clues, and then to say which cases fail among
//! those that have the clues and among those that don't. So a clue is added only if it explains more than it costs.

use super::clue::{Cases, Clue, Index};

/// A cause with more clues than this is too long a phrase to act on.
const MOST_CLUES: usize = 4;
/// How many of the best descriptions of one length are tried with a further clue. The best single clue is not always
/// part of the best pair, and the time grows in step with this number.
const BREADTH: usize = 5;

#[derive(Clone, Debug)]
pub struct Explanation {
    pub clues: Vec<Clue>,
    /// How many failing and passing cases have all the clues.
    pub failing: usize,
    pub passing: usize,
    /// The length of the description.
    pub bits: f64,
}

/// The bits that it takes to say which of these cases are the failing ones: their number times their entropy.
pub fn bits_to_tell(failing: usize, passing: usize) -> f64 {
    let n_log_n = |count: usize| if count == 0 { 0.0 } else { count as f64 * (count as f64).log2() };
    n_log_n(failing + passing) - n_log_n(failing) - n_log_n(passing)
}

/// The best explanation of some of the failing cases.
pub fn of_some(index: &Index, failing: &Cases, passing: &Cases) -> Explanation {
    search(index, failing, passing, |cases| !cases.is_disjoint(failing))
}

/// The best explanation that is true of all the failing cases.
pub fn of_all(index: &Index, failing: &Cases, passing: &Cases) -> Explanation {
    search(index, failing, passing, |cases| failing.is_subset(cases))
}

fn search(index: &Index, failing: &Cases, passing: &Cases, is_usable: impl Fn(&Cases) -> bool) -> Explanation {
    let usable: Vec<_> = index.clues.iter().filter(|(_, cases)| is_usable(cases)).collect();
    let all_failing = failing.count_ones(..);
    let all_passing = passing.count_ones(..);
    let describe = |clues: Vec<Clue>, failing: usize, passing: usize| {
        let naming: f64 = clues.iter().map(|clue| clue.bits()).sum();
        let telling = bits_to_tell(failing, passing) + bits_to_tell(all_failing - failing, all_passing - passing);
        Explanation { clues, failing, passing, bits: naming + telling }
    };
    let mut best = describe(Vec::new(), all_failing, all_passing);
    let mut shorter = vec![best.clone()];
    for _ in 0..MOST_CLUES {
        let mut longer = Vec::new();
        for start in &shorter {
            let failing = index.narrow(failing, &start.clues);
            let passing = index.narrow(passing, &start.clues);
            for &(&clue, cases) in &usable {
                let (fail, pass) = (failing.intersection_count(cases), passing.intersection_count(cases));
                // The odds fail / pass against those of `start`, multiplied out since either may have no passes.
                let makes_failure_likelier = fail * start.passing > pass * start.failing;
                if makes_failure_likelier {
                    let mut clues = [&start.clues[..], &[clue]].concat();
                    clues.sort();
                    longer.push(describe(clues, fail, pass));
                }
            }
        }
        // Clues that pick the same cases are one choice, for which the likeliest stands.
        longer.sort_by(|a, b| a.bits.total_cmp(&b.bits).then_with(|| a.clues.cmp(&b.clues)));
        longer.dedup_by_key(|explanation| (explanation.failing, explanation.passing));
        longer.truncate(BREADTH);
        if let Some(first) = longer.first().filter(|first| first.bits < best.bits) {
            best = first.clone();
        }
        shorter = longer;
    }
    best
}
