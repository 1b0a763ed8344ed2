//! A long-lived process that speaks the protocol, and is started again whenever it dies.

mod idle;
mod session;

pub use session::{Greeted, read_answer};

use crate::{Program, sanitizer::Kind};
use pngcert_core::role::{Connect, Request, Role, StartOptions, Testee};
use pngcert_protocol::{AtExit, Outcome, SanitizerReport};
use pngcert_support::{parallel::lock, text::with_last_words};
use session::Session;
use std::{
    sync::{Arc, Mutex},
    time::Duration,
};

/// What any adapter gets for its exit, such as to write a coverage profile.
const LEAST_EXIT_TIME: Duration = Duration::from_secs(2);
/// A search for leaks gets as long as a case does, up to this.
const MOST_EXIT_TIME: Duration = Duration::from_secs(60);

impl Greeted {
    /// This process is the first instance, and others are started as they are needed.
    pub fn connect<R: Role>(self) -> Connect<R> {
        let program = self.program.clone();
        let unused = Mutex::new(Some(self));
        Arc::new(move |StartOptions { timeout, .. }| {
            let first = lock(&unused).take();
            let greeted = first.map_or_else(|| Self::start(&program, timeout), Ok)?;
            let claims = greeted.claims.clone();
            let mut adapter =
                Adapter::<R> { program: program.clone(), timeout, session: None, report_outside_cases: None };
            adapter.session = Some(adapter.begin(greeted));
            Ok((claims, Box::new(adapter)))
        })
    }
}

struct Adapter<R: Role> {
    program: Program,
    timeout: Duration,
    /// `None` after a death, until the next case starts another process.
    session: Option<Session<R::Answer>>,
    /// The first report that came at a start, between two cases or at an exit. `finish` hands it over.
    report_outside_cases: Option<SanitizerReport>,
}

impl<R: Role> Adapter<R> {
    fn begin(&mut self, greeted: Greeted) -> Session<R::Answer> {
        let session = Session::new(greeted);
        let report = session.take_report();
        self.keep_for_finish(report.map(|report| report.with_note("it came before the first case")));
        session
    }

    fn keep_for_finish(&mut self, report: Option<SanitizerReport>) {
        self.report_outside_cases = self.report_outside_cases.take().or(report);
    }

    fn exit_time(&self) -> Duration {
        self.timeout.clamp(LEAST_EXIT_TIME, MOST_EXIT_TIME)
    }

    /// A process that has nothing to report yet. The error is a crash.
    fn ready_session(&mut self) -> Result<Session<R::Answer>, Outcome> {
        if let Some(session) = self.session.take() {
            if !session.has_report() {
                return Ok(session);
            }
            let late = self.end_after_report(session).map(|(_, report)| report);
            self.keep_for_finish(late.map(|report| report.with_note("it came between two cases")));
        }
        match Greeted::start(&self.program, self.timeout) {
            Ok(greeted) => Ok(self.begin(greeted)),
            Err(error) => {
                let last_line = error.quote().lines().next_back().unwrap_or_default();
                Err(Outcome::Crash(with_last_words(&format!("on a restart, {error}"), last_line)))
            }
        }
    }

    /// No process serves another case after a report: UBSan and valgrind report each place only once, and its memory
    /// may be corrupt. It is left to exit, since only then are the leaks of its earlier cases reported.
    fn end_after_report(&mut self, session: Session<R::Answer>) -> Option<(Kind, SanitizerReport)> {
        let exit_time = if self.report_outside_cases.is_none() { LEAST_EXIT_TIME } else { Duration::ZERO };
        let (_, process) = session.end(exit_time, self.exit_time());
        let mut sanitizers = process.stderr().take_sanitizers();
        self.keep_for_finish(sanitizers.take_leak_beside_error());
        sanitizers.take()
    }

    fn exchange(&mut self, request: Vec<u8>) -> Result<R::Answer, Outcome> {
        let mut session = self.ready_session()?;
        let answer = session.ask(request, self.timeout);
        if !session.has_report() {
            self.session = answer.is_ok().then_some(session);
            return answer;
        }
        match (self.end_after_report(session), answer) {
            // An adapter that exits in the middle of a case has crashed, whatever leaks are then found.
            (Some((Kind::Leak, leak)), Err(death)) => {
                self.keep_for_finish(Some(leak));
                Err(death)
            }
            (Some((_, report)), _) => Err(Outcome::Sanitizer(report)),
            (None, answer) => answer,
        }
    }
}

impl<R: Role> Testee<R> for Adapter<R> {
    fn ask(&mut self, input: &[u8], request: &R::Request) -> R::Answer {
        self.exchange([&request.announce(input.len()), input].concat()).unwrap_or_else(R::Answer::from)
    }

    fn finish(&mut self) -> AtExit {
        let mut bad_status = None;
        if let Some(session) = self.session.take() {
            let time = self.exit_time();
            let (status, process) = session.end(time, time);
            let mut stderr = process.stderr();
            self.keep_for_finish(stderr.take_sanitizers().take().map(|(_, report)| report));
            bad_status = match status {
                Some(status) if status.success() => None,
                Some(status) => Some(with_last_words(&format!("it ended with {status}"), &stderr.tail())),
                None => Some(format!("it was still running {time:?} after its input was closed, and was killed")),
            };
        }
        match self.report_outside_cases.take() {
            Some(report) => AtExit { sanitizer_reports: vec![report.lines], ..AtExit::default() },
            None => AtExit { bad_statuses: Vec::from_iter(bad_status), ..AtExit::default() },
        }
    }
}

impl<R: Role> Drop for Adapter<R> {
    fn drop(&mut self) {
        if let Some(session) = self.session.take() {
            session.end(LEAST_EXIT_TIME, LEAST_EXIT_TIME);
        }
    }
}
