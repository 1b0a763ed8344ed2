//! Runs Rust code on a thread of its own, so that a panic or a hang costs one case.

mod worker;

pub use worker::quieten_decoder_panics;

use pngcert_codec::Edition;
use pngcert_core::{
    case::Case,
    role::{Calls, Connect, Factory, Role, StartOptions, Testee, examine, factory},
    verdict::Judgement,
};
use pngcert_protocol::{Claims, Outcome};
use std::{
    sync::Arc,
    time::{Duration, Instant},
};
use worker::{Progress, Watched, Worker};

/// Waking a thread can take as long as decoding a few small files, which is little beside this many.
const BATCH: usize = 64;
/// A slow program's batch ends after this time, so that it delays no deadline and no line of progress.
const BATCH_TIME: Duration = Duration::from_millis(50);

/// `make` is called for each thread, and again after a panic or a hang.
pub fn connect<R: Calls<T>, T: 'static>(make: impl Fn(Edition) -> T + Send + Sync + 'static) -> Connect<R> {
    connect_factory(factory(make))
}

pub fn connect_factory<R: Role>(make: Factory<R>) -> Connect<R> {
    Arc::new(move |start_options| {
        let (claims, _) = make(start_options.edition);
        let worker = Some(Worker::start(make.clone(), start_options)?);
        Ok((claims, Box::new(InProcess { make: make.clone(), start_options, worker })))
    })
}

struct InProcess<R: Role> {
    make: Factory<R>,
    start_options: StartOptions,
    /// `None` after a panic or a hang, until the next case starts another thread.
    worker: Option<Worker<R>>,
}

impl<R: Role> InProcess<R> {
    /// How far the job got, and the program's death if that ended it.
    fn perform(&mut self, job: impl FnOnce(&mut Watched<R>) + Send + 'static) -> (Progress<R>, Option<Outcome>) {
        let worker = match self.worker.take().map_or_else(|| Worker::start(self.make.clone(), self.start_options), Ok) {
            Ok(worker) => worker,
            Err(error) => return (Progress::default(), Some(Outcome::Crash(error.to_string()))),
        };
        let (progress, survivor) = worker.perform(Box::new(job));
        (progress, survivor.map(|worker| self.worker = Some(worker)).err())
    }
}

impl<R: Role> Testee<R> for InProcess<R> {
    fn ask(&mut self, input: &[u8], request: &R::Request) -> R::Answer {
        let (input, request) = (input.to_vec(), request.clone());
        let (progress, death) = self.perform(move |program| {
            let answer = program.ask(&input, &request);
            program.progress().answer = Some(answer);
        });
        death.map(Into::into).or(progress.answer).expect("a program that lives has answered")
    }

    fn batch_size(&self) -> usize {
        BATCH
    }

    /// The judge goes to the program's thread, which saves a hand-over for each question.
    fn examine_batch(&mut self, cases: &[Arc<Case<R::Expectation>>], claims: &Claims) -> Vec<Judgement> {
        let (batch, its_claims) = (cases.to_vec(), claims.clone());
        let (Progress { mut judgements, answers, .. }, death) = self.perform(move |program| {
            let start = Instant::now();
            for case in batch {
                let judgement = examine(&case, program, &its_claims);
                let mut progress = program.progress();
                progress.judgements.push(judgement);
                progress.answers = 0;
                if start.elapsed() > BATCH_TIME {
                    break;
                }
            }
        });
        if let (Some(death), Some(case)) = (death, cases.get(judgements.len())) {
            let mut again = DiesAgain { program: self, answers, death: Some(death) };
            let judgement = examine(case, &mut again, claims);
            // If the fresh instance answered otherwise, the judge may not have come to the fatal question.
            judgements.push(match again.death {
                Some(death) => Judgement::of_outcome(case, &death, |_| judgement),
                None => judgement,
            });
        }
        judgements
    }
}

/// A judge is lost with the program's thread, so it starts its case again on this. A fresh instance answers the earlier
/// questions. The fatal one gets the death that was seen, which might not come a second time.
struct DiesAgain<'a, R: Role> {
    program: &'a mut InProcess<R>,
    /// How many answers come before the death.
    answers: usize,
    death: Option<Outcome>,
}

impl<R: Role> Testee<R> for DiesAgain<'_, R> {
    fn ask(&mut self, input: &[u8], request: &R::Request) -> R::Answer {
        if self.answers > 0 {
            self.answers -= 1;
        } else if let Some(death) = self.death.take() {
            self.program.worker = None;
            return death.into();
        }
        self.program.ask(input, request)
    }
}
