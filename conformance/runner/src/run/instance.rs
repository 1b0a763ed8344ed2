//! One instance of a program, and the decision to give up on it.

use super::{Deadline, selection::select, suites::suite};
use crate::results::AtExit;
use pngcert_codec::Edition;
use pngcert_core::{
    case::Case,
    role::{Answer, Connect, Role, StartOptions, Testee},
    verdict::{Judgement, Symptom, Verdict},
};
use pngcert_protocol::Claims;
use pngcert_support::Error;
use std::sync::Arc;

/// After this many deaths in a row, we check whether the program can do anything at all.
const PATIENCE: u32 = 5;
const MOST_INSTANCES: usize = 256;

pub struct Instance<R: Role> {
    testee: Box<dyn Testee<R> + Send>,
    pub claims: Claims,
    /// Told of each hang. By default there is none.
    pub deadline: Deadline,
    edition: Edition,
    deaths: u32,
    pub gave_up: Option<String>,
}

impl<R: Role> Instance<R> {
    pub fn start(connect: &Connect<R>, start_options: StartOptions) -> Result<Self, Error> {
        let (claims, testee) = connect(start_options)?;
        let (claims, edition) = (claims.in_role(R::NAME), start_options.edition);
        Ok(Self { testee, claims, deadline: Deadline::default(), edition, deaths: 0, gave_up: None })
    }

    /// At least one. The first starts alone, so that a program that can't start is tried only once.
    pub fn start_several(connect: &Connect<R>, size: usize, start_options: StartOptions) -> Result<Vec<Self>, Error> {
        let mut instances = vec![Self::start(connect, start_options)?];
        std::thread::scope(|scope| {
            let starting: Vec<_> =
                (1..size.min(MOST_INSTANCES)).map(|_| scope.spawn(|| Self::start(connect, start_options))).collect();
            // A program that greeted once is at fault if it can't again, and that shows on its next restart.
            instances.extend(starting.into_iter().filter_map(|other| other.join().ok()?.ok()));
        });
        Ok(instances)
    }

    pub fn examine(&mut self, case: &Case<R::Expectation>) -> Judgement {
        let judgement = pngcert_core::role::examine(case, &mut *self.testee, &self.claims);
        self.note_death(&judgement);
        judgement
    }

    pub fn batch_size(&self) -> usize {
        self.testee.batch_size()
    }

    /// Judges the first of the cases, and any more that the transport takes with it.
    pub fn examine_batch(&mut self, cases: &[Arc<Case<R::Expectation>>]) -> Vec<Judgement> {
        let judgements = self.testee.examine_batch(cases, &self.claims);
        for judgement in &judgements {
            self.note_death(judgement);
        }
        if judgements.is_empty() { vec![self.examine(&cases[0])] } else { judgements }
    }

    fn note_death(&mut self, judgement: &Judgement) {
        // A hang on a large file is a skip, and takes just as long.
        if judgement.died && matches!(judgement.symptom, Symptom::Hang | Symptom::ShortReply | Symptom::PastLimit) {
            self.deadline.note_hang();
        }
        self.deaths = if judgement.died { self.deaths + 1 } else { 0 };
        if self.deaths == PATIENCE {
            self.deaths = 0;
            if self.dies_on_anything() {
                let (role, actual) = (R::NAME, &judgement.actual);
                self.gave_up = Some(format!("gave up: the {role} dies on every file, even of one pixel ({actual})"));
            }
        }
    }

    fn dies_on_anything(&mut self) -> bool {
        let inputs = R::trivial_inputs(self.edition);
        let request = R::Request::default();
        inputs.iter().all(|input| self.deadline.has_room() && self.testee.ask(input, &request).outcome().is_death())
    }

    /// Whether the program gives a result, right or wrong, for even one of the plainest inputs.
    pub fn does_anything(&mut self) -> bool {
        let request = R::Request::default();
        R::trivial_inputs(self.edition).iter().any(|input| self.testee.ask(input, &request).has_result())
    }

    /// Whether the role has basic cases in this edition, and the program refuses each of them.
    pub fn refuses_basic_cases(&mut self) -> bool {
        let Some(filter) = R::BASIC_CASES else { return false };
        let suite = suite::<R>(self.edition);
        // A claim may keep some of them from being sent at all. To give a file back unchanged is no refusal.
        let is_refusal = |it: Judgement| it.verdict == Verdict::Skip && it.symptom != Symptom::Unchanged;
        select(&suite, &[filter.into()]).is_ok_and(|cases| cases.into_iter().all(|case| is_refusal(self.examine(case))))
    }

    /// Whether a new instance starts with nothing left over from this one.
    pub fn can_start_afresh(&self) -> bool {
        !self.testee.is_shared()
    }

    /// Lets the instances exit, side by side, and gathers what they say as they do.
    pub fn finish(instances: impl IntoIterator<Item = Self>) -> AtExit {
        let mut at_exit = AtExit::default();
        std::thread::scope(|scope| {
            let exiting: Vec<_> =
                instances.into_iter().map(|mut one| scope.spawn(move || one.testee.finish())).collect();
            for thread in exiting {
                at_exit.join(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
        });
        at_exit
    }
}
