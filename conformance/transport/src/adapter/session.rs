//! One process of an adapter, from its greeting to its end. Threads do its reading and writing, so that only they can
//! block.

use super::idle::MainThread;
use crate::{
    process::{GRACE, Process},
    program::Program,
};
use pngcert_core::role::Answer;
use pngcert_protocol::{
    Claims, MOST_WARNINGS, Outcome, ReplyProgress, SanitizerReport,
    wire::{self, Breach, Message},
};
use pngcert_support::{
    Error,
    parallel::in_background,
    text::{brief, with_last_words},
};
use std::{
    io::{BufReader, Write},
    process::{ChildStdin, ChildStdout, ExitStatus},
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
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
    pub(super) program: Program,
    pub claims: Claims,
    process: Process,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Greeted {
    pub fn start(program: &Program, timeout: Duration) -> Result<Self, Error> {
        let (mut process, input, output) = Process::spawn(program)?;

        let name = program.words.join(" ");
        let greeting = in_background(move || {
            let mut output = BufReader::with_capacity(1 << 16, output);
            wire::read_greeting(&mut output, &name).map(|claims| (claims, output))
        });
        match receive(&greeting, &mut process, &ReplyProgress::default(), timeout.max(LEAST_GREETING_TIME)) {
            Ok((claims, output)) => Ok(Self { program: program.clone(), claims, process, input, output }),
            Err(Death { what, .. }) => {
                let error = Error::new(format_args!("the adapter didn't greet: {what}"));
                Err(error.quoting(process.last_words().whole()))
            }
        }
    }
}

pub struct Session<A> {
    process: Process,
    main_thread: MainThread,
    requests: Sender<Vec<u8>>,
    answers: Receiver<Result<A, Breach>>,
    reply_progress: ReplyProgress,
}

impl<A: Answer> Session<A> {
    pub fn new(Greeted { process, mut input, mut output, .. }: Greeted) -> Self {
        let (requests, unwritten) = mpsc::channel::<Vec<u8>>();
        thread::spawn(move || unwritten.iter().try_for_each(|request| input.write_all(&request)));
        // A rendezvous, so that an adapter which answers unasked can't fill our memory.
        let (answer, answers) = mpsc::sync_channel(0);
        let reply_progress = ReplyProgress::default();
        let shared = reply_progress.clone();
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
        Self { main_thread: MainThread::of(process.id()), process, requests, answers, reply_progress }
    }

    /// After an error, the process has been killed.
    pub fn ask(&mut self, request: Vec<u8>, timeout: Duration) -> Result<A, Outcome> {
        self.process.stderr().forget_text();
        let _ = self.requests.send(request);
        match receive(&self.answers, &mut self.process, &self.reply_progress, timeout) {
            Ok(answer) => {
                self.main_thread.wait_until_idle();
                Ok(answer)
            }
            Err(Death { outcome, what }) => Err(outcome(with_last_words(&what, &self.process.last_words().tail()))),
        }
    }

    /// Whether a sanitizer has begun a report.
    pub fn has_report(&self) -> bool {
        self.process.stderr().has_report()
    }

    /// The process goes on, and the report is forgotten.
    pub fn take_report(&self) -> Option<SanitizerReport> {
        self.process.stderr().take_sanitizers().take().map(|(_, report)| report)
    }

    /// Closes standard input, and waits `exit_time` for the exit, or up to `report_time` for the rest of a report.
    /// The process is dead afterwards, and has no status if it had to be killed.
    pub fn end(self, exit_time: Duration, report_time: Duration) -> (Option<ExitStatus>, Process) {
        // Standard output stays open, so that a last write to it doesn't kill the process.
        let Self { mut process, requests, answers: _open, .. } = self;
        drop(requests);
        let start = Instant::now();
        let status =
            process.wait(report_time, |process| start.elapsed() < exit_time || process.stderr().is_in_report());
        drop(process.last_words());
        (status, process)
    }
}

/// Reads the lines that every role has, and leaves the others to the role.
pub fn read_answer<A: Answer>(message: &mut Message) -> Result<A, Breach> {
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
    fn after_silence(outcome: fn(String) -> Outcome, what: String, reply_progress: &ReplyProgress) -> Self {
        let Some(owed) = reply_progress.shortfall() else { return Self { outcome, what } };
        let got = format!("got {} of {} bytes", owed.got, owed.announced);
        if owed.is_final {
            Self::miscount(Outcome::Short, got, reply_progress)
        } else {
            Self { outcome, what: format!("{what}; {got}") }
        }
    }

    /// Some decoders return a frame of the wrong length for a few animations. That is no slip of the adapter's.
    fn miscount(outcome: fn(String) -> Outcome, what: String, reply_progress: &ReplyProgress) -> Self {
        Self { outcome: if reply_progress.is_in_frame() { Outcome::FrameLength } else { outcome }, what }
    }
}

fn receive<T>(
    messages: &Receiver<Result<T, Breach>>,
    process: &mut Process,
    reply_progress: &ReplyProgress,
    timeout: Duration,
) -> Result<T, Death> {
    let start = Instant::now();
    let is_waiting_for_us = || reply_progress.shortfall().is_some_and(|owed| owed.is_final && owed.silence >= SILENCE);
    loop {
        match messages.recv_timeout(timeout.saturating_sub(start.elapsed()).min(POLL)) {
            Ok(Ok(message)) => return Ok(message),
            Ok(Err(Breach::Malformed(what))) => {
                return Err(Death { outcome: Outcome::Crash, what: format!("malformed reply: {what}") });
            }
            Ok(Err(Breach::Short { got, announced })) => {
                return Err(Death::miscount(Outcome::Short, format!("got {got} of {announced} bytes"), reply_progress));
            }
            Ok(Err(Breach::Long(announced))) => {
                let what = format!("got more than its {announced} bytes");
                return Err(Death::miscount(Outcome::Long, what, reply_progress));
            }
            Ok(Err(Breach::Closed)) | Err(RecvTimeoutError::Disconnected) => {
                let what = match process.wait(GRACE, |_| true) {
                    Some(status) => format!("it ended with {status}"),
                    None => "it closed its standard output".into(),
                };
                return Err(Death::after_silence(Outcome::Crash, what, reply_progress));
            }
            Err(RecvTimeoutError::Timeout) if start.elapsed() >= timeout || is_waiting_for_us() => {
                return Err(Death::after_silence(Outcome::Hang, format!("no answer in {timeout:?}"), reply_progress));
            }
            // A child of a dead adapter may be holding the pipe open.
            Err(RecvTimeoutError::Timeout) if process.status().is_some() => process.kill(),
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}
