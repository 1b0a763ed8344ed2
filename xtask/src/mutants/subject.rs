//! A mutant in its own process, as a decoder like any other.

use anyhow::{Context, Result, bail};
use mutant_harness::{
    messages::{self, Question, Reply},
    promises::Promises,
};
use pngcert::{Answer, Claims, Decoder, Edition, Outcome, Request};
use pngcert_suite::decoder::{Reference, suite::CheckResult};
use std::{
    io::BufReader,
    path::PathBuf,
    process::{Child, ChildStdin, ChildStdout, Command, Stdio},
};

/// How to start a mutant.
#[derive(Clone)]
pub struct Program {
    pub harness: PathBuf,
    /// Which of the mutants that are woven into the harness runs.
    pub number: Option<usize>,
    /// The processor time that one question may take.
    pub seconds: u64,
}

/// Where a subject's replies come from. An error means that it died.
type Ask = Box<dyn FnMut(&Question) -> Result<Reply>>;

pub struct Subject {
    ask: Ask,
    /// The edition under which it decodes.
    pub edition: Edition,
    /// If this is set, each question is noted here.
    pub transcript: Option<Vec<Exchange>>,
}

/// An encoded question, with what it takes to know the same reply again.
pub struct Exchange {
    pub question: Vec<u8>,
    pub reply_fingerprint: u64,
    pub reply_length: usize,
}

impl Subject {
    /// The process starts at the first question, and again after each death.
    pub fn new(program: Program) -> Self {
        let mut running: Option<Process> = None;
        let ask = move |question: &Question| {
            let mut process = running.take().map_or_else(|| Process::start(&program), Ok)?;
            let reply = process.ask(question)?;
            running = Some(process);
            Ok(reply)
        };
        Self { ask: Box::new(ask), edition: Edition::Third, transcript: None }
    }

    /// The codec of this process, behind the same messages.
    #[cfg(test)]
    pub fn unmutated(mut tamper: impl FnMut(&mut Reply) + 'static) -> Self {
        let mut server = mutant_harness::Server::default();
        let ask = move |question: &Question| {
            let mut bytes = Vec::new();
            messages::send(&mut bytes, &server.reply(question)?)?;
            let mut reply = messages::receive(&mut &bytes[..])?;
            tamper(&mut reply);
            Ok(reply)
        };
        Self { ask: Box::new(ask), edition: Edition::Third, transcript: None }
    }

    fn ask(&mut self, question: &Question) -> Result<Reply> {
        let reply = (self.ask)(question)?;
        if let Some(transcript) = &mut self.transcript {
            let encoded = messages::encode(&reply)?;
            transcript.push(Exchange {
                question: messages::encode(question)?,
                reply_fingerprint: messages::fingerprint(&encoded),
                reply_length: encoded.len(),
            });
        }
        Ok(reply)
    }

    /// Asks many encoded questions at once, and returns the fingerprints of the replies.
    pub fn fingerprints<'a>(&mut self, questions: impl Iterator<Item = &'a [u8]>) -> Result<Vec<u64>> {
        let question = Question::Many(questions.map(|question| question.to_vec().into()).collect());
        let Reply::Fingerprints(fingerprints) = (self.ask)(&question)? else { bail!("the wrong kind of reply") };
        Ok(fingerprints)
    }

    pub fn check(&mut self, file: &[u8]) -> Result<CheckResult> {
        let question = Question::Check { edition: self.edition as usize, file: file.to_vec().into() };
        let Reply::Checked(checked) = self.ask(&question)? else { bail!("the wrong kind of reply") };
        Ok(checked.into_reading())
    }

    pub fn first_broken(&mut self, promises: &Promises) -> Result<Option<String>> {
        let Reply::Broke(promise) = self.ask(&Question::Keep(promises.clone()))? else {
            bail!("the wrong kind of reply")
        };
        Ok(promise)
    }

    /// The woven functions that have run since the last call.
    pub fn entered(&mut self) -> Result<Vec<usize>> {
        let Reply::Entered(functions) = (self.ask)(&Question::Entered)? else { bail!("the wrong kind of reply") };
        Ok(functions)
    }

    fn try_decode(&mut self, file: &[u8], request: &Request) -> Result<Answer> {
        let Request { meta, timing, subframes, display, feed, .. } = *request;
        let edition = self.edition as usize;
        let question = Question::Decode { edition, file: file.to_vec().into(), meta, timing, subframes, display, feed };
        let Reply::Decoded(decoded) = self.ask(&question)? else { bail!("the wrong kind of reply") };
        decoded.into_answer().context("an image's bytes don't fit its size")
    }
}

impl Decoder for Subject {
    fn claims(&self) -> Claims {
        Reference::new(self.edition).claims()
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        self.try_decode(file, request).unwrap_or_else(|error| Outcome::Crash(error.to_string()).into())
    }
}

struct Process {
    child: Child,
    questions: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl Process {
    fn start(program: &Program) -> Result<Self> {
        let mut command = Command::new(&program.harness);
        command.arg(program.seconds.to_string()).env_remove("RUST_BACKTRACE");
        command.envs(program.number.map(|number| (mutant_switch::VARIABLE, number.to_string())));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let questions = child.stdin.take().context("no pipe")?;
        let replies = BufReader::new(child.stdout.take().context("no pipe")?);
        Ok(Self { child, questions, replies })
    }

    fn ask(&mut self, question: &Question) -> Result<Reply> {
        let reply = messages::send(&mut self.questions, question).and_then(|()| messages::receive(&mut self.replies));
        reply.with_context(|| self.stop())
    }

    /// Says how the process ended.
    fn stop(&mut self) -> String {
        let _ = self.child.kill();
        self.child.wait().map_or_else(|error| error.to_string(), |status| status.to_string())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.stop();
    }
}
