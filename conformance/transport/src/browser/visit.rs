//! One load of the page, from its greeting until it dies or is sent away.

use super::{
    launch::Running,
    server::{Event, Reply, Server, VisitId},
};
use crate::adapter::read_answer;
use pngcert_core::role::Answer;
use pngcert_protocol::{
    Claims, Outcome, ReplyProgress,
    wire::{self, Breach, Message},
};
use pngcert_support::text::brief;
use std::time::{Duration, Instant};

/// How long a page may take to fetch its report and leave.
pub const LEAVE_TIME: Duration = Duration::from_secs(5);
/// How often we look whether a silent browser is still there.
const POLL: Duration = Duration::from_millis(100);

pub struct Visit {
    pub id: VisitId,
    /// The page is waiting for this. It is `None` only while the page works on a file.
    reply: Option<Reply>,
    /// The browser, if we started it for this visit.
    pub browser: Option<Running>,
}

impl Visit {
    /// Waits for a new load of the page, for at most `time` and only while `keep_waiting`.
    pub fn await_greeting(
        server: &Server,
        time: Duration,
        mut keep_waiting: impl FnMut() -> bool,
    ) -> Result<(Self, Claims), String> {
        let start = Instant::now();
        while start.elapsed() < time {
            match server.next_event(POLL) {
                Some(Event::Greeted { visit, greeting, reply }) => {
                    return Ok((Self { id: visit, reply: Some(reply), browser: None }, claims(&greeting)?));
                }
                // These are the last of an earlier visit.
                Some(Event::Answered { .. } | Event::Left(_)) => {}
                None if keep_waiting() => {}
                None => return Err("it ended before it opened the page".into()),
            }
        }
        Err(format!("the page wasn't opened in {}", humantime::format_duration(time)))
    }

    pub fn ask<A: Answer>(&mut self, server: &Server, request: &[u8], timeout: Duration) -> A {
        self.send(request.to_vec());
        let start = Instant::now();
        while let Some(event) = server.next_event(timeout.saturating_sub(start.elapsed())) {
            match event {
                Event::Answered { visit, answer, reply } if visit == self.id => {
                    self.reply = Some(reply);
                    return parsed(&answer);
                }
                Event::Left(visit) if visit == self.id => return Outcome::Crash("the tab crashed".into()).into(),
                Event::Greeted { reply, .. } => _ = reply.send(b"busy\n".into()),
                Event::Answered { .. } | Event::Left(_) => {}
            }
        }
        Outcome::Hang(format!("no answer in {timeout:?}")).into()
    }

    /// Hands over the report, and waits until the page has it.
    pub fn end(mut self, server: &Server, html: &str) {
        self.send(format!("end\n{html}").into());
        let start = Instant::now();
        while let Some(event) = server.next_event(LEAVE_TIME.saturating_sub(start.elapsed())) {
            if matches!(event, Event::Left(visit) if visit == self.id) {
                return;
            }
        }
    }

    /// If the page is gone, an event says so.
    fn send(&mut self, message: Vec<u8>) {
        if let Some(reply) = self.reply.take() {
            let _ = reply.send(message);
        }
    }
}

/// A page that finds no sound way to read pixels says so in place of its greeting.
fn claims(greeting: &[u8]) -> Result<Claims, String> {
    if let Some(reason) = greeting.strip_prefix(b"error ") {
        return Err(brief(&String::from_utf8_lossy(reason)));
    }
    wire::read_greeting(&mut &greeting[..], "a browser").map_err(|_| "the page's greeting is malformed".into())
}

fn parsed<A: Answer>(mut answer: &[u8]) -> A {
    match read_answer(&mut Message::new(&mut answer, &ReplyProgress::default())) {
        Ok(answer) => answer,
        Err(Breach::Malformed(what)) => Outcome::Crash(format!("malformed reply: {what}")).into(),
        Err(_) => Outcome::Crash("malformed reply: it has the wrong length".into()).into(),
    }
}
