//! A long-lived process that speaks the protocol. Threads do its reading and writing, so that only they can block.

use super::process::{self, GRACE, Process};
use crate::{
    Error,
    exchange::{
        Claims, MOST_WARNINGS, Outcome, RoleName,
        wire::{self, Breach, Message},
    },
    role::{Answer, Connect, Request, Role, Testee},
    support::text::brief,
};
use std::{
    io::{BufRead, BufReader, Write},
    process::{ChildStdin, ChildStdout},
    sync::{
        Arc, Mutex, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread,
    time::{Duration, Instant},
};

const LEAST_GREETING_TIME: Duration = Duration::from_secs(10);
/// How often we look whether a silent adapter is still there.
const POLL: Duration = Duration::from_millis(100);

/// An adapter that has said what it is. Its role decides how the rest is read.
pub struct Greeted {
    words: Vec<String>,
    claims: Claims,
    process: Process,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Greeted {
    pub fn start(command: &str, timeout: Duration) -> Result<Self, Error> {
        Self::start_words(process::words(command)?, timeout)
    }

    fn start_words(words: Vec<String>, timeout: Duration) -> Result<Self, Error> {
        let (mut process, input, output) = Process::spawn(&words)?;
        let (greet, greeting) = mpsc::channel();
        let name = words.join(" ");
        thread::spawn(move || {
            let mut output = BufReader::with_capacity(1 << 16, output);
            let _ = greet.send(wire::read_greeting(&mut output, &name).map(|claims| (claims, output)));
        });
        match receive(&greeting, &mut process, timeout.max(LEAST_GREETING_TIME)) {
            Ok((claims, output)) => Ok(Self { words, claims, process, input, output }),
            Err(Death::Crash(what) | Death::Hang(what)) => {
                Err(Error::new(format_args!("the adapter didn't greet: {what}")))
            }
        }
    }

    pub fn role(&self) -> RoleName {
        self.claims.role
    }

    /// This process is the first instance, and others are started as they are needed.
    pub fn connect<R: Role>(self) -> Connect<R> {
        let words = self.words.clone();
        let unused = Mutex::new(Some(self));
        Arc::new(move |terms| {
            let first = unused.lock().unwrap_or_else(PoisonError::into_inner).take();
            let greeted = match first {
                Some(first) => first,
                None => Self::start_words(words.clone(), terms.timeout)?,
            };
            Ok(Box::new(Adapter {
                words: words.clone(),
                timeout: terms.timeout,
                claims: greeted.claims.clone(),
                session: Some(Session::new(greeted)),
            }))
        })
    }
}

struct Session<A> {
    process: Process,
    requests: Sender<Vec<u8>>,
    answers: Receiver<Result<A, Breach>>,
}

impl<A: Answer> Session<A> {
    fn new(Greeted { process, mut input, mut output, .. }: Greeted) -> Self {
        let (requests, unwritten) = mpsc::channel::<Vec<u8>>();
        thread::spawn(move || unwritten.iter().try_for_each(|request| input.write_all(&request)));
        // A rendezvous, so that an adapter which answers unasked can't fill our memory.
        let (answer, answers) = mpsc::sync_channel(0);
        thread::spawn(move || while answer.send(read_answer(&mut output)).is_ok() {});
        Self { process, requests, answers }
    }
}

/// Reads the lines that every role has, and leaves the others to the role.
fn read_answer<A: Answer>(input: &mut dyn BufRead) -> Result<A, Breach> {
    let mut message = Message::new(input);
    let mut answer = A::from(Outcome::Ok);
    let mut warnings = Vec::new();
    loop {
        let line = message.line()?;
        match line.word.as_str() {
            "ok" => return Ok(answer.ended(Outcome::Ok, warnings)),
            "error" => return Ok(answer.ended(Outcome::Error(line.rest), warnings)),
            "limit" => return Ok(answer.ended(Outcome::Limit(line.rest), warnings)),
            "warning" if warnings.len() < MOST_WARNINGS => warnings.push(brief(&line.rest)),
            "warning" => {}
            _ => answer.read_line(&line, &mut message)?,
        }
    }
}

enum Death {
    Crash(String),
    Hang(String),
}

/// Waits for the next message. On any failure the process is killed.
fn receive<T>(messages: &Receiver<Result<T, Breach>>, process: &mut Process, timeout: Duration) -> Result<T, Death> {
    let start = Instant::now();
    loop {
        match messages.recv_timeout(timeout.saturating_sub(start.elapsed()).min(POLL)) {
            Ok(Ok(message)) => return Ok(message),
            Ok(Err(Breach::Malformed(what))) => {
                return Err(Death::Crash(process.epitaph(&format!("malformed reply: {what}"))));
            }
            Ok(Err(Breach::Closed)) | Err(RecvTimeoutError::Disconnected) => {
                let what = match process.wait(GRACE, || true) {
                    Some(status) => format!("it ended with {status}"),
                    None => "it closed its standard output".into(),
                };
                return Err(Death::Crash(process.epitaph(&what)));
            }
            Err(RecvTimeoutError::Timeout) if start.elapsed() >= timeout => {
                return Err(Death::Hang(process.epitaph(&format!("no answer in {timeout:?}"))));
            }
            // A child of a dead adapter may be holding the pipe open.
            Err(RecvTimeoutError::Timeout) if process.status().is_some() => process.kill(),
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}

struct Adapter<A> {
    words: Vec<String>,
    timeout: Duration,
    claims: Claims,
    /// `None` after a death, until the next case starts another process.
    session: Option<Session<A>>,
}

impl<R: Role> Testee<R> for Adapter<R::Answer> {
    fn claims(&self) -> Claims {
        self.claims.clone()
    }

    fn ask(&mut self, input: &[u8], request: &R::Request) -> R::Answer {
        let mut session = match self.session.take() {
            Some(session) => session,
            None => match Greeted::start_words(self.words.clone(), self.timeout) {
                Ok(greeted) => Session::new(greeted),
                Err(error) => return Outcome::Crash(format!("on a restart, {error}")).into(),
            },
        };
        session.process.forget_errors();
        let _ = session.requests.send([&request.announce(input.len()), input].concat());
        match receive(&session.answers, &mut session.process, self.timeout) {
            Ok(answer) => {
                self.session = Some(session);
                answer
            }
            Err(Death::Crash(what)) => Outcome::Crash(what).into(),
            Err(Death::Hang(what)) => Outcome::Hang(what).into(),
        }
    }
}

impl<A> Drop for Adapter<A> {
    /// Closes standard input, and leaves the adapter time to finish, such as to write a coverage profile.
    fn drop(&mut self) {
        if let Some(Session { mut process, requests, answers: _open }) = self.session.take() {
            drop(requests);
            process.wait(4 * GRACE, || true);
        }
    }
}
