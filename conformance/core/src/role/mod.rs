//! What a kind of program has to supply to be certified. Runs, baselines, shards, campaigns, reports and transports
//! are written against these traits alone.

mod examine;
mod messages;
mod panics;
mod random;
mod rust;
mod shrinker;

pub use {
    examine::examine,
    messages::{Answer, CommandFiles, Request},
    panics::crash_of,
    random::{Expectation, Recipe},
    rust::{Calls, Factory, factory},
    shrinker::Shrinker,
};

use crate::{
    case::{Case, Suite},
    verdict::Judgement,
};
use pngcert_codec::Edition;
use pngcert_protocol::{AtExit, Claims, RoleName};
use pngcert_support::Error;
use std::{sync::Arc, time::Duration};

/// A conformance class. It owns its cases, its request and answer, and its judge.
pub trait Role: Sized + 'static {
    const NAME: RoleName;
    /// The files of a program that is started once for each case.
    const COMMAND_FILES: CommandFiles;
    /// Whether a command may name one `{file}` as both.
    const MAY_WORK_IN_PLACE: bool = false;
    /// For a role that may refuse any one input: the filter for the cases of which it has to take at least one.
    const BASIC_CASES: Option<&str> = None;

    type Expectation: Expectation;
    type Recipe: Recipe<Self::Expectation>;
    type Request: Request;
    type Answer: Answer;

    fn suite(edition: Edition) -> Suite<Self::Expectation>;

    /// Inputs that any program of this kind survives. One that dies on all of them is given up on.
    fn trivial_inputs(edition: Edition) -> Vec<Vec<u8>>;

    /// Asks the program whatever the case needs, and judges the answers.
    fn examine(case: &Case<Self::Expectation>, testee: &mut dyn Testee<Self>, claims: &Claims) -> Judgement;

    /// For `explain`: the end of the sentence "A decoder owes ...". Cases are grouped by it.
    fn owes(case: &Case<Self::Expectation>) -> String {
        format!("what {} asks", case.rule)
    }

    /// For `explain`: what else there is to say of a case, a label and a line at a time.
    fn facts(_case: &Case<Self::Expectation>) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// Our own program of this kind, which the gate holds to the whole suite.
    fn reference() -> Option<Factory<Self>> {
        None
    }
}

/// A program under test, behind any transport.
pub trait Testee<R: Role> {
    fn ask(&mut self, input: &[u8], request: &R::Request) -> R::Answer;

    /// How many cases are worth giving to [`examine_batch`](Self::examine_batch) at once.
    fn batch_size(&self) -> usize {
        1
    }

    /// Judges some of the first cases, faster than asking would. The last may be a crash or a hang, and no other is.
    fn examine_batch(&mut self, _cases: &[Arc<Case<R::Expectation>>], _claims: &Claims) -> Vec<Judgement> {
        Vec::new()
    }

    /// Closes the program's input, and waits a bounded time for it to exit. The next `ask` starts a fresh process.
    fn finish(&mut self) -> AtExit {
        AtExit::default()
    }

    /// Whether all instances are one process, so that a new instance is no fresh start.
    fn is_shared(&self) -> bool {
        false
    }
}

/// What an instance of a program is started with.
#[derive(Clone, Copy)]
pub struct StartOptions {
    pub edition: Edition,
    /// The time that one case may take.
    pub timeout: Duration,
}

/// Starts one instance of a program, and gives what it claims.
pub type Connect<R> = Arc<dyn Fn(StartOptions) -> Result<(Claims, Box<dyn Testee<R> + Send>), Error> + Send + Sync>;

/// Work that can be done in any role, for when the role is known only at run time.
pub trait Task {
    type Output;

    fn perform<R: Role>(self) -> Self::Output;
}
