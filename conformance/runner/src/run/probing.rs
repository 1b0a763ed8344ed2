//! Runs the lead case of each fault again in a fresh process, to tell a bug that one input shows from one that an
//! earlier input prepares.

use super::{Instance, Settings};
use crate::results::{CaseFacts, CaseResult, Probe, Report};
use pngcert_core::{
    case::Case,
    role::{Connect, Role},
    verdict::{Symptom, Verdict},
};
use pngcert_support::cleanup;
use std::time::{Duration, Instant};

/// The time for the lead cases, and again for the search for an earlier case. Only a slow start comes near it.
const TIME: Duration = Duration::from_secs(60);
/// The time for trying every failure. That step only sharpens the counts, so it gets less.
const TIME_FOR_ALL_FAILURES: Duration = Duration::from_secs(20);
/// Each hang costs a whole time-out, so each step stops after this many.
const MOST_HANGS: usize = 3;
/// Setting failures aside gives the faults that remain new lead cases. This bounds how often those are tried.
const MOST_ROUNDS: usize = 3;
/// How many failures that went away are searched for an earlier case, until one has it.
const MOST_SEARCHES: usize = 3;
/// How many earlier cases are singled out. A failure that needs more keeps the whole stretch that brings it back.
const MOST_SINGLED_OUT: usize = 3;
/// A command with more filters than this is too long to copy, so the whole run is repeated instead.
const MOST_FILTERS: usize = 20;

/// What is left for one step. A case that has begun is seen to its end.
struct Budget {
    end: Instant,
    hangs: usize,
}

impl Budget {
    fn new(time: Duration) -> Self {
        Self { end: Instant::now() + time, hangs: 0 }
    }

    fn is_spent(&self) -> bool {
        self.hangs >= MOST_HANGS || Instant::now() >= self.end || cleanup::is_exiting()
    }
}

/// Cases are named by their index among those that the run selected.
pub struct Prober<'a, R: Role> {
    pub settings: &'a Settings,
    pub connect: &'a Connect<R>,
    pub selected: &'a [&'a Case<R::Expectation>],
    /// For each case, the one that the same process had answered just before.
    pub previous: &'a [Option<usize>],
}

impl<R: Role> Prober<'_, R> {
    /// Adds the probes to a tallied report, and corrects its diagnosis by them.
    pub fn probe(&self, report: &mut Report, case_facts: &CaseFacts) {
        let mut budget = Budget::new(TIME);
        self.try_alone(report, leads(report), &mut budget);
        if report.probes.iter().all(Probe::fails) {
            return report.apply_probes();
        }

        // No failure can now be taken at face value.
        let started = Instant::now();
        self.try_alone(report, failures_in_turn(report), &mut Budget::new(TIME_FOR_ALL_FAILURES));
        budget.end += started.elapsed();
        report.diagnose(case_facts);
        for _ in 0..MOST_ROUNDS {
            let before = report.probes.len();
            self.try_alone(report, leads(report), &mut budget);
            if report.probes.len() == before {
                break;
            }
            report.diagnose(case_facts);
        }

        let mut budget = Budget::new(TIME);
        let found = gone_away(report).into_iter().take(MOST_SEARCHES).find_map(|case| self.search(case, &mut budget));
        report.probes.extend(found);
        report.diagnose(case_facts);
    }

    /// Tries each of these cases that hasn't been tried. Hangs go last, so that they don't use up the others' budget.
    fn try_alone(&self, report: &mut Report, mut cases: Vec<CaseResult>, budget: &mut Budget) {
        let tried = report.fails_alone();
        cases.retain(|case| !tried.contains_key(case.id.as_str()));
        cases.sort_by_key(|case| case.symptom == Symptom::Hang);
        report.probes.extend(cases.iter().map_while(|case| self.trial(&[], case.index, budget)));
    }

    /// Gives a fresh process the earlier cases and then the case. `None` if the budget ran out or it didn't start.
    fn trial(&self, earlier: &[usize], case: usize, budget: &mut Budget) -> Option<Probe> {
        if budget.is_spent() {
            return None;
        }
        let mut instance = Instance::start(self.connect, self.settings.start_options()).ok()?;
        let mut verdict = Verdict::Skip;
        for &index in earlier.iter().chain([&case]) {
            if budget.is_spent() {
                return None;
            }
            let judgement = instance.examine(self.selected[index]);
            budget.hangs += usize::from(judgement.symptom == Symptom::Hang);
            verdict = judgement.verdict;
        }
        let id = |&index: &usize| self.selected[index].id.clone();
        let (after, case): (Vec<_>, _) = (earlier.iter().map(id).collect(), id(&case));
        let rerun = if after.len() < MOST_FILTERS {
            self.settings.rerun_after(&after, &case)
        } else {
            self.settings.rerun_in_one_process()
        };
        Some(Probe { case, after, verdict, rerun })
    }

    /// Looks among the cases that the process had answered for the fewest after which `case` fails again.
    fn search(&self, case: usize, budget: &mut Budget) -> Option<Probe> {
        let mut history: Vec<_> = std::iter::successors(self.previous[case], |&index| self.previous[index]).collect();
        history.reverse();
        // No sequence that is tried is longer than one that has failed, so the last to fail is the shortest.
        let mut shortest = None;
        let mut fails_after = |earlier: &[usize]| {
            let probe = self.trial(earlier, case, budget).filter(Probe::fails);
            probe.map(|probe| shortest = Some(probe)).is_some()
        };
        let (mut needed, mut candidates) = (Vec::new(), &history[..]);
        while needed.len() < MOST_SINGLED_OUT {
            let Some(tail) = shortest_tail(candidates, |tail| fails_after(&[&needed[..], tail].concat())) else {
                break;
            };
            needed.push(tail[0]);
            candidates = &tail[1..];
            if candidates.is_empty() || fails_after(&needed) {
                break;
            }
        }
        shortest
    }
}

/// The shortest end of `cases` that is enough, given that the empty one is not. The culprit is usually recent, so the
/// length doubles from 1 until it is enough, and is then bisected.
fn shortest_tail(cases: &[usize], mut is_enough: impl FnMut(&[usize]) -> bool) -> Option<&[usize]> {
    let tail = |length: usize| &cases[cases.len() - length..];
    let (mut too_short, mut length) = (0, 1);
    loop {
        length = length.min(cases.len());
        if length == too_short {
            return None;
        }
        if is_enough(tail(length)) {
            break;
        }
        (too_short, length) = (length, 2 * length);
    }
    while length - too_short > 1 {
        let middle = (too_short + length) / 2;
        if is_enough(tail(middle)) {
            length = middle;
        } else {
            too_short = middle;
        }
    }
    Some(tail(length))
}

/// The case that the report shows of each fault. Faults that the baseline lists come last.
fn leads(report: &Report) -> Vec<CaseResult> {
    let mut leads: Vec<_> = report.ranked_faults().iter().map(|ranked| ranked.example().clone()).collect();
    leads.sort_by_key(|case| case.known);
    leads
}

/// The first case of each fault, then the second of each, and so on, so that all get their share of a short budget.
fn failures_in_turn(report: &Report) -> Vec<CaseResult> {
    let mut ranked: Vec<_> =
        report.ranked_faults().into_iter().flat_map(|it| it.cases.into_iter().enumerate()).collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, case)| case.clone()).collect()
}

/// The failures that went away in a fresh process, in the order in which the report shows them.
fn gone_away(report: &Report) -> Vec<usize> {
    let fails_alone = report.fails_alone();
    let cases = report.ranked_faults().into_iter().flat_map(|ranked| ranked.cases);
    cases.filter(|case| fails_alone.get(case.id.as_str()) == Some(&false)).map(|case| case.index).collect()
}
