//! The thread that a Rust program runs on, and the watch that is kept on it from outside.

use pngcert_codec::Edition;
use pngcert_core::{
    role::{Factory, Role, StartOptions, Testee, crash_of},
    verdict::Judgement,
};
use pngcert_protocol::Outcome;
use pngcert_support::{Error, parallel::lock};
use std::{
    mem,
    sync::{
        Arc, Mutex, MutexGuard,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

type Job<R> = Box<dyn FnOnce(&mut Watched<R>) + Send>;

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

/// How far a job has come.
pub struct Progress<R: Role> {
    /// When the program was asked the question that it is working on.
    asked_at: Option<Instant>,
    /// How many questions about the current case it has answered.
    pub answers: usize,
    /// The result of a job that is one question, and of one that is a batch of cases.
    pub answer: Option<R::Answer>,
    pub judgements: Vec<Judgement>,
}

impl<R: Role> Default for Progress<R> {
    fn default() -> Self {
        Self { asked_at: None, answers: 0, answer: None, judgements: Vec::new() }
    }
}

/// The program, as a job sees it. It is made here, so it need not be `Send`.
pub struct Watched<R: Role> {
    make: Factory<R>,
    edition: Edition,
    /// Made for the first question, so that a slow start counts against that.
    program: Option<Box<dyn Testee<R>>>,
    progress: Arc<Mutex<Progress<R>>>,
}

impl<R: Role> Watched<R> {
    pub fn progress(&self) -> MutexGuard<'_, Progress<R>> {
        lock(&self.progress)
    }
}

impl<R: Role> Testee<R> for Watched<R> {
    fn ask(&mut self, input: &[u8], request: &R::Request) -> R::Answer {
        self.progress().asked_at = Some(Instant::now());
        let answer = self.program.get_or_insert_with(|| (self.make)(self.edition).1).ask(input, request);
        let mut progress = self.progress();
        progress.asked_at = None;
        progress.answers += 1;
        answer
    }
}

pub struct Worker<R: Role> {
    jobs: Sender<Job<R>>,
    done: Receiver<()>,
    progress: Arc<Mutex<Progress<R>>>,
    timeout: Duration,
    thread: JoinHandle<()>,
}

impl<R: Role> Worker<R> {
    pub fn start(make: Factory<R>, StartOptions { edition, timeout }: StartOptions) -> Result<Self, Error> {
        let (jobs, inbox) = mpsc::channel::<Job<R>>();
        let (say_done, done) = mpsc::channel();
        let progress = Arc::new(Mutex::default());
        let shared = progress.clone();
        let serve = move || {
            let mut program = Watched { make, edition, program: None, progress: shared };
            for job in inbox {
                job(&mut program);
                let _ = say_done.send(());
            }
        };
        match thread::Builder::new().name(THREAD.into()).stack_size(STACK).spawn(serve) {
            Ok(thread) => Ok(Self { jobs, done, progress, timeout, thread }),
            Err(error) => Err(Error::new(format_args!("can't start a thread: {error}"))),
        }
    }

    /// Waits for the job to end. Each question in it has the whole time-out to itself. A panic or a hang ends the worker.
    pub fn perform(self, job: Job<R>) -> (Progress<R>, Result<Self, Outcome>) {
        let _ = self.jobs.send(job);
        let mut patience = self.timeout;
        loop {
            let waited = self.done.recv_timeout(patience);
            let mut progress = lock(&self.progress);
            let spent = progress.asked_at.map_or(Duration::ZERO, |asked_at| asked_at.elapsed());
            if waited == Err(RecvTimeoutError::Timeout) && spent < self.timeout {
                patience = self.timeout - spent;
                continue;
            }
            let reached = mem::take(&mut *progress);
            drop(progress);
            let outcome = match waited {
                Ok(()) => return (reached, Ok(self)),
                // A thread can't be stopped, so it is left behind.
                Err(RecvTimeoutError::Timeout) => Outcome::Hang(format!("no answer in {:?}", self.timeout)),
                Err(RecvTimeoutError::Disconnected) => {
                    crash_of(&*self.thread.join().expect_err("only a panic ends a thread that may get more jobs"))
                }
            };
            return (reached, Err(outcome));
        }
    }
}
