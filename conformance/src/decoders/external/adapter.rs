//! A long-lived process that speaks the protocol. Threads do its reading and writing, so that only they can block.

use super::{
    process::{GRACE, Process},
    protocol::{self, Breach},
};
use crate::{Answer, Claims, Decoder, Error, Outcome, Request, decoders::Connect};
use std::{
    io::{BufReader, Write},
    sync::{Arc, mpsc},
    thread,
    time::{Duration, Instant},
};

const LEAST_GREETING_TIME: Duration = Duration::from_secs(10);

pub fn adapter(command: &str) -> Result<Connect, Error> {
    let words = super::words(command)?;
    Ok(Arc::new(move |timeout| {
        let (session, claims) = Session::start(&words, timeout)?;
        Ok(Box::new(Adapter { words: words.clone(), timeout, claims, session: Some(session) }))
    }))
}

struct Adapter {
    words: Vec<String>,
    timeout: Duration,
    claims: Claims,
    session: Option<Session>,
}

struct Session {
    process: Process,
    requests: mpsc::Sender<Vec<u8>>,
    answers: mpsc::Receiver<Result<Answer, Breach>>,
}

impl Session {
    fn start(words: &[String], timeout: Duration) -> Result<(Self, Claims), Error> {
        let (mut process, mut stdin, stdout) = Process::spawn(words)?;
        let (requests, unwritten) = mpsc::channel::<Vec<u8>>();
        thread::spawn(move || unwritten.iter().try_for_each(|request| stdin.write_all(&request)));
        // A rendezvous, so that an adapter which answers unasked can't fill our memory.
        let ((greet, greeting), (answer, answers), name) = (mpsc::channel(), mpsc::sync_channel(0), words.join(" "));
        thread::spawn(move || {
            let mut input = BufReader::with_capacity(1 << 16, stdout);
            let _ = greet.send(protocol::read_greeting(&mut input, &name));
            while answer.send(protocol::read_answer(&mut input)).is_ok() {}
        });
        match receive(&greeting, &mut process, timeout.max(LEAST_GREETING_TIME)) {
            Ok(claims) => Ok((Self { process, requests, answers }, claims)),
            Err(Outcome::Crash(what) | Outcome::Hang(what)) => {
                Err(Error::new(format_args!("the adapter didn't greet: {what}")))
            }
            Err(_) => Err(Error::new("the adapter didn't greet")),
        }
    }
}

/// Waits for the next message. On any failure the process is killed.
fn receive<T>(
    messages: &mpsc::Receiver<Result<T, Breach>>,
    process: &mut Process,
    timeout: Duration,
) -> Result<T, Outcome> {
    let start = Instant::now();
    loop {
        match messages.recv_timeout(timeout.saturating_sub(start.elapsed()).min(Duration::from_millis(100))) {
            Ok(Ok(message)) => return Ok(message),
            Ok(Err(Breach::Malformed(what))) => {
                return Err(Outcome::Crash(process.epitaph(&format!("malformed reply: {what}"))));
            }
            Ok(Err(Breach::Closed)) | Err(mpsc::RecvTimeoutError::Disconnected) => {
                let status = process.wait(GRACE, || true);
                let what =
                    status.map_or("it closed its standard output".into(), |status| format!("it ended with {status}"));
                return Err(Outcome::Crash(process.epitaph(&what)));
            }
            Err(_) if start.elapsed() >= timeout => {
                return Err(Outcome::Hang(process.epitaph(&format!("no answer in {timeout:?}"))));
            }
            // A child of a dead adapter may be holding the pipe open.
            Err(_) if process.status().is_some() => process.kill(),
            Err(_) => {}
        }
    }
}

impl Decoder for Adapter {
    fn claims(&self) -> Claims {
        self.claims.clone()
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        let restart = || Session::start(&self.words, self.timeout).map(|(session, _)| session);
        let mut session = match self.session.take().map_or_else(restart, Ok) {
            Ok(session) => session,
            Err(error) => return Outcome::Crash(format!("on a restart, {error}")).into(),
        };
        session.process.forget_errors();
        let _ = session.requests.send(protocol::request(file, request));
        match receive(&session.answers, &mut session.process, self.timeout) {
            Ok(answer) => {
                self.session = Some(session);
                answer
            }
            Err(death) => death.into(),
        }
    }
}

impl Drop for Adapter {
    /// Closes standard input, and leaves the adapter time to finish, such as to write a coverage profile.
    fn drop(&mut self) {
        if let Some(Session { mut process, requests, answers: _open }) = self.session.take() {
            drop(requests);
            process.wait(4 * GRACE, || true);
        }
    }
}
