//! A long-lived process that speaks the protocol. Threads do its reading and writing, so that only they can block.

use super::{
    process::{GRACE, Process},
    program::Program,
};
use crate::{
    Error,
    exchange::{
        Claims, Gauge, MOST_WARNINGS, Outcome,
        wire::{self, Breach, Message},
    },
    role::{Answer, Connect, Request, Role, Testee},
    support::text::{brief, with_last_words},
};
use std::{
    io::{BufReader, Write},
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
/// How long an adapter that owes bytes, and has last sent what looks like `ok`, has to be silent for it to be that.
const SILENCE: Duration = Duration::from_millis(500);

/// An adapter that has said what it is. Its role decides how the rest is read.
pub struct Greeted {
    program: Program,
    claims: Claims,
    process: Process,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Greeted {
    pub fn start(program: &Program, timeout: Duration) -> Result<Self, Error> {
        let (mut process, input, output) = Process::spawn(program)?;
        let (greet, greeting) = mpsc::channel();
        let name = program.words.join(" ");
        thread::spawn(move || {
            let mut output = BufReader::with_capacity(1 << 16, output);
            let _ = greet.send(wire::read_greeting(&mut output, &name).map(|claims| (claims, output)));
        });
        match receive(&greeting, &mut process, &Gauge::default(), timeout.max(LEAST_GREETING_TIME)) {
            Ok((claims, output)) => Ok(Self { program: program.clone(), claims, process, input, output }),
            Err(Death { what, .. }) => {
                let error = Error::new(format_args!("the adapter didn't greet: {what}"));
                Err(error.quoting(process.last_words().whole()))
            }
        }
    }

    pub fn claims(&self) -> &Claims {
        &self.claims
    }

    /// This process is the first instance, and others are started as they are needed.
    pub fn connect<R: Role>(self) -> Connect<R> {
        let program = self.program.clone();
        let unused = Mutex::new(Some(self));
        Arc::new(move |terms| {
            let first = unused.lock().unwrap_or_else(PoisonError::into_inner).take();
            let greeted = match first {
                Some(first) => first,
                None => Self::start(&program, terms.timeout)?,
            };
            Ok(Box::new(Adapter {
                program: program.clone(),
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
    gauge: Gauge,
}

impl<A: Answer> Session<A> {
    fn new(Greeted { process, mut input, mut output, .. }: Greeted) -> Self {
        let (requests, unwritten) = mpsc::channel::<Vec<u8>>();
        thread::spawn(move || unwritten.iter().try_for_each(|request| input.write_all(&request)));
        // A rendezvous, so that an adapter which answers unasked can't fill our memory.
        let (answer, answers) = mpsc::sync_channel(0);
        let gauge = Gauge::default();
        let shared = gauge.clone();
        thread::spawn(move || {
            loop {
                let mut message = Message::new(&mut output, &shared);
                let read = read_answer(&mut message);
                let is_whole = read.is_ok();
                if is_whole {
                    message.end();
                }
                if answer.send(read).is_err() || !is_whole {
                    break;
                }
            }
        });
        Self { process, requests, answers, gauge }
    }
}

/// Reads the lines that every role has, and leaves the others to the role.
pub(super) fn read_answer<A: Answer>(message: &mut Message) -> Result<A, Breach> {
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
            _ => answer.read_line(&line, message)?,
        }
    }
}

/// Why no message came.
struct Death {
    outcome: fn(String) -> Outcome,
    what: String,
}

impl Death {
    /// An adapter that has gone or fallen silent. If it still owes bytes, that is said too.
    fn after_silence(outcome: fn(String) -> Outcome, what: String, gauge: &Gauge) -> Self {
        match gauge.shortfall() {
            Some(shortfall) if shortfall.is_final => Self { outcome: Outcome::Short, what: shortfall.to_string() },
            Some(shortfall) => Self { outcome, what: format!("{what}; {shortfall}") },
            None => Self { outcome, what },
        }
    }
}

fn receive<T>(
    messages: &Receiver<Result<T, Breach>>,
    process: &mut Process,
    gauge: &Gauge,
    timeout: Duration,
) -> Result<T, Death> {
    let start = Instant::now();
    let is_waiting_for_us = || gauge.shortfall().is_some_and(|owed| owed.is_final && owed.silence >= SILENCE);
    loop {
        match messages.recv_timeout(timeout.saturating_sub(start.elapsed()).min(POLL)) {
            Ok(Ok(message)) => return Ok(message),
            Ok(Err(Breach::Malformed(what))) => {
                return Err(Death { outcome: Outcome::Crash, what: format!("malformed reply: {what}") });
            }
            Ok(Err(Breach::Long(announced))) => {
                return Err(Death { outcome: Outcome::Long, what: format!("got more than its {announced} bytes") });
            }
            Ok(Err(Breach::Closed)) | Err(RecvTimeoutError::Disconnected) => {
                let what = match process.wait(GRACE, || true) {
                    Some(status) => format!("it ended with {status}"),
                    None => "it closed its standard output".into(),
                };
                return Err(Death::after_silence(Outcome::Crash, what, gauge));
            }
            Err(RecvTimeoutError::Timeout) if start.elapsed() >= timeout || is_waiting_for_us() => {
                return Err(Death::after_silence(Outcome::Hang, format!("no answer in {timeout:?}"), gauge));
            }
            // A child of a dead adapter may be holding the pipe open.
            Err(RecvTimeoutError::Timeout) if process.status().is_some() => process.kill(),
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}

struct Adapter<A> {
    program: Program,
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
            None => match Greeted::start(&self.program, self.timeout) {
                Ok(greeted) => Session::new(greeted),
                Err(error) => {
                    let last_line = error.quote().lines().next_back().unwrap_or_default();
                    return Outcome::Crash(with_last_words(&format!("on a restart, {error}"), last_line)).into();
                }
            },
        };
        session.process.forget_errors();
        let _ = session.requests.send([&request.announce(input.len()), input].concat());
        match receive(&session.answers, &mut session.process, &session.gauge, self.timeout) {
            Ok(answer) => {
                self.session = Some(session);
                answer
            }
            Err(Death { outcome, what }) => {
                outcome(with_last_words(&what, &session.process.last_words().tail())).into()
            }
        }
    }
}

impl<A> Drop for Adapter<A> {
    /// Closes standard input, and leaves the adapter time to finish, such as to write a coverage profile.
    fn drop(&mut self) {
        if let Some(Session { mut process, requests, answers: _open, .. }) = self.session.take() {
            drop(requests);
            process.wait(4 * GRACE, || true);
        }
    }
}
