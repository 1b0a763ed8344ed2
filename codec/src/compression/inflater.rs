//! Inflates raw deflate data that arrives in pieces: fast while all is well, and by clause otherwise.

use super::{
    deflate::{ClauseReader, LARGEST_WINDOW, Progress},
    doubt,
};
use crate::{
    Limit, Rule,
    findings::{At, Findings},
    limits::Budget,
};
use zlib_rs::{Inflate, InflateFlush, Status};

/// Takes inflated bytes, and returns whether it wants more.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(&[u8], &mut Budget) -> bool;

/// What follows the deflate data.
#[derive(Default)]
pub(crate) struct Tail {
    /// Up to four bytes, which is enough for an Adler-32.
    pub start: Vec<u8>,
    pub length: u64,
}

impl Tail {
    fn push(&mut self, bytes: &[u8]) {
        self.start.extend(bytes.iter().take(4 - self.start.len()));
        self.length += bytes.len() as u64;
    }
}

/// The fast inflater with its buffers, which cost more to make than a small image costs to check.
struct Engine {
    inflate: Inflate,
    output: Vec<u8>,
    /// The stream so far, up to the reread limit.
    reread: Vec<u8>,
}

#[derive(Default)]
pub(crate) struct Pool(Vec<Engine>);

pub(crate) struct Inflater {
    engine: Engine,
    by_clause: Option<ClauseReader>,
    progress: Progress,
    window: usize,
    reread_is_whole: bool,
    /// How many bytes the fast inflater gave the sink, which reading again must not give twice.
    delivered: u64,
    tail: Tail,
}

impl Inflater {
    pub fn new(pool: &mut Pool) -> Self {
        let fresh = || Engine { inflate: Inflate::new(false, 15), output: vec![0; 1 << 18], reread: Vec::new() };
        Self {
            engine: pool.0.pop().unwrap_or_else(fresh),
            by_clause: None,
            progress: Progress::Running,
            window: LARGEST_WINDOW,
            reread_is_whole: true,
            delivered: 0,
            tail: Tail::default(),
        }
    }

    pub fn set_window(&mut self, window: usize) {
        self.window = window;
    }

    pub(super) fn abandon(&mut self) {
        self.progress = Progress::Failed;
    }

    /// Takes the next piece, which starts at `at`.
    pub fn push(&mut self, input: &[u8], at: At, sink: Sink, budget: &mut Budget, findings: &mut Findings) {
        if self.progress != Progress::Running {
            return self.tail.push(input);
        }
        if self.by_clause.is_some() {
            return self.push_by_clause(input, at.plus(input.len() as u64), sink, budget, findings);
        }
        self.reread_is_whole &= (self.engine.reread.len() + input.len()) as u64 <= budget.left.reread;
        // Only the clause reader holds distances to a small window, so it takes over while it still can.
        if self.reread_is_whole || self.window == LARGEST_WINDOW {
            if let Some(rest) = self.push_fast(input, sink, budget) {
                if self.reread_is_whole && self.progress == Progress::Running {
                    self.engine.reread.extend_from_slice(input);
                }
                return self.tail.push(rest);
            }
            if !self.reread_is_whole {
                return self.fail_without_reread(at, budget, findings);
            }
        }
        // Start again from the first byte of the stream.
        let mut stream = std::mem::take(&mut self.engine.reread);
        stream.extend_from_slice(input);
        self.push_by_clause(&stream, at.plus(input.len() as u64), sink, budget, findings);
        self.engine.reread = stream;
    }

    /// `end` is where the input ends in the file.
    fn push_by_clause(&mut self, input: &[u8], end: At, sink: Sink, budget: &mut Budget, findings: &mut Findings) {
        let reader = self.by_clause.get_or_insert_with(|| ClauseReader::new(self.window));
        let mut unseen = |bytes: &[u8]| {
            let seen = self.delivered.min(bytes.len() as u64);
            self.delivered -= seen;
            budget.allows(Limit::Inflated, bytes.len() as u64 - seen) && sink(&bytes[seen as usize..], budget)
        };
        self.progress = reader.push(input, end, &mut unseen, findings);
        if self.progress == Progress::Ended {
            self.tail.push(reader.unused());
        }
    }

    /// Returns the input after the stream's end, or `None` if the stream has to be read by clause.
    fn push_fast<'a>(&mut self, mut input: &'a [u8], sink: Sink, budget: &mut Budget) -> Option<&'a [u8]> {
        let Engine { inflate, output, .. } = &mut self.engine;
        loop {
            let read = inflate.total_in();
            let written = inflate.total_out();
            let status = inflate.decompress(input, output, InflateFlush::NoFlush);
            // From here on a distance could pass the window.
            if self.window < LARGEST_WINDOW && inflate.total_out() > self.window as u64 {
                return None;
            }
            input = &input[(inflate.total_in() - read) as usize..];
            let bytes = &output[..(inflate.total_out() - written) as usize];
            self.delivered = inflate.total_out();
            if !(budget.allows(Limit::Inflated, bytes.len() as u64) && sink(bytes, budget)) {
                self.progress = Progress::Failed;
            } else if status.is_err() {
                return None;
            } else if status == Ok(Status::StreamEnd) {
                self.progress = Progress::Ended;
            }
            // A full buffer may mean that there is more to come from this input.
            if self.progress != Progress::Running || bytes.len() < output.len() {
                return Some(input);
            }
        }
    }

    fn fail_without_reread(&mut self, at: At, budget: &mut Budget, findings: &mut Findings) {
        self.progress = Progress::Failed;
        match self.engine.inflate.error_message() {
            Some(reason) if !doubt::covers(reason) => {
                findings.add(Rule::DeflateData, at, || format!("the deflate data is corrupt: {reason}"));
            }
            // A doubt must not become an accusation.
            _ => budget.reach(Limit::Reread),
        }
    }

    /// What followed the stream, if that ended well. `end` is where the input ended, unless the file was cut short there.
    pub fn finish(mut self, end: Option<At>, findings: &mut Findings, pool: &mut Pool) -> Option<Tail> {
        if let (Progress::Running, Some(end)) = (self.progress, end) {
            let message = || "the deflate data stops before the end of a final block".into();
            findings.add(Rule::DeflateComplete, end, message);
        }
        self.engine.inflate.reset(false);
        self.engine.reread.clear();
        pool.0.push(self.engine);
        (self.progress == Progress::Ended).then_some(self.tail)
    }
}
