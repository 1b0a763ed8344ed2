//! Runs Rust code on a thread of its own, so that a panic or a hang costs one case.

use crate::{
    Error,
    exchange::{Claims, Outcome},
    role::{Connect, Role, Terms, Testee, crash_of},
};
use pngcert_codec::Edition;
use std::{
    sync::{
        Arc,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread::{self, JoinHandle},
};

type Make<R> = Arc<dyn Fn(Edition) -> Box<dyn Testee<R>> + Send + Sync>;

const THREAD: &str = "program under test";
/// As much as a main thread has.
const STACK: usize = 8 << 20;

/// For our own programs, whose reports show a built-in decoder's panic. A library user keeps the hook's backtrace.
pub fn quieten_decoder_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if thread::current().name() != Some(THREAD) {
            usual(panic);
        }
    }));
}

/// `make` is called for each thread, and again after a panic or a hang.
pub fn in_process<R: Role, T: Testee<R> + 'static>(make: impl Fn(Edition) -> T + Send + Sync + 'static) -> Connect<R> {
    let make: Make<R> = Arc::new(move |edition| Box::new(make(edition)));
    Arc::new(move |terms| {
        let claims = make(terms.edition).claims();
        let worker = Some(Worker::start(make.clone(), terms.edition)?);
        Ok(Box::new(InProcess { make: make.clone(), claims, terms, worker }))
    })
}

struct InProcess<R: Role> {
    make: Make<R>,
    claims: Claims,
    terms: Terms,
    /// `None` after a panic or a hang, until the next case starts another thread.
    worker: Option<Worker<R>>,
}

struct Worker<R: Role> {
    inputs: Sender<(Vec<u8>, R::Request)>,
    answers: Receiver<R::Answer>,
    thread: JoinHandle<()>,
}

impl<R: Role> Worker<R> {
    fn start(make: Make<R>, edition: Edition) -> Result<Self, Error> {
        let (inputs, inbox) = mpsc::channel::<(Vec<u8>, R::Request)>();
        let (outbox, answers) = mpsc::channel();
        let serve = move || {
            let mut testee = make(edition);
            for (input, request) in inbox {
                if outbox.send(testee.ask(&input, &request)).is_err() {
                    break;
                }
            }
        };
        match thread::Builder::new().name(THREAD.into()).stack_size(STACK).spawn(serve) {
            Ok(thread) => Ok(Self { inputs, answers, thread }),
            Err(error) => Err(Error::new(format_args!("can't start a thread: {error}"))),
        }
    }
}

impl<R: Role> Testee<R> for InProcess<R> {
    fn claims(&self) -> Claims {
        self.claims.clone()
    }

    fn ask(&mut self, input: &[u8], request: &R::Request) -> R::Answer {
        let Terms { edition, timeout } = self.terms;
        let worker = match self.worker.take() {
            Some(worker) => worker,
            None => match Worker::start(self.make.clone(), edition) {
                Ok(worker) => worker,
                Err(error) => return Outcome::Crash(error.to_string()).into(),
            },
        };
        let _ = worker.inputs.send((input.to_vec(), request.clone()));
        match worker.answers.recv_timeout(timeout) {
            Ok(answer) => {
                self.worker = Some(worker);
                answer
            }
            // A thread can't be stopped, so it is left behind.
            Err(RecvTimeoutError::Timeout) => Outcome::Hang(format!("no answer in {timeout:?}")).into(),
            Err(RecvTimeoutError::Disconnected) => crash_of(&*worker.thread.join().unwrap_err()).into(),
        }
    }
}
