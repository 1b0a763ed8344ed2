//! Inflates raw deflate data that arrives in pieces: fast while all is well, and by clause otherwise.

use super::{
    Sink,
    deflate::{ClauseReader, LARGEST_WINDOW, Progress},
};
use crate::{
    Limit, Rule,
    findings::{At, Findings},
    limits::Budget,
};
use zlib_rs::{Inflate, InflateFlush, Status};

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
    /// The first bytes after the stream, and how many there are.
    after: Vec<u8>,
    after_count: u64,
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
            after: Vec::new(),
            after_count: 0,
        }
    }

    pub(super) fn set_window(&mut self, window: usize) {
        self.window = window;
    }

    pub(super) fn abandon(&mut self) {
        self.progress = Progress::Failed;
    }

    /// Takes the next piece, which starts at `at`.
    pub fn push(&mut self, input: &[u8], at: At, sink: Sink, budget: &mut Budget, findings: &mut Findings) {
        let mut unread = input;
        if self.progress == Progress::Running && self.by_clause.is_none() {
            self.reread_is_whole &= (self.engine.reread.len() + input.len()) as u64 <= budget.left.reread;
            // Only the clause reader holds distances to a small window, so it takes over while it still can.
            if self.reread_is_whole || self.window == LARGEST_WINDOW {
                if let Some(rest) = self.push_fast(input, sink, budget) {
                    if self.reread_is_whole && self.progress == Progress::Running {
                        self.engine.reread.extend_from_slice(input);
                    }
                    return self.note_after(rest);
                }
                if !self.reread_is_whole {
                    return self.fail_without_reread(at, budget, findings);
                }
            }
            self.engine.reread.extend_from_slice(input);
            unread = &self.engine.reread;
            self.by_clause = Some(ClauseReader::new(self.window));
        }
        let (Progress::Running, Some(reader)) = (self.progress, &mut self.by_clause) else {
            return self.note_after(input);
        };
        let mut unseen = |bytes: &[u8]| {
            let seen = self.delivered.min(bytes.len() as u64);
            self.delivered -= seen;
            budget.allows(Limit::Inflated, bytes.len() as u64 - seen) && sink(&bytes[seen as usize..], budget)
        };
        self.progress = reader.push(unread, at.plus(input.len() as u64), &mut unseen, findings);
        if self.progress == Progress::Ended {
            let rest = reader.unused().to_vec();
            self.note_after(&rest);
        }
    }

    /// Returns the input after the stream's end, or `None` if the stream has to be read by clause.
    fn push_fast<'a>(&mut self, mut input: &'a [u8], sink: Sink, budget: &mut Budget) -> Option<&'a [u8]> {
        let Engine { inflate, output, .. } = &mut self.engine;
        loop {
            let (read, written) = (inflate.total_in(), inflate.total_out());
            let status = inflate.decompress(input, output, InflateFlush::NoFlush);
            if self.window < LARGEST_WINDOW && inflate.total_out() > self.window as u64 {
                return None;
            }
            input = &input[(inflate.total_in() - read) as usize..];
            let bytes = &output[..(inflate.total_out() - written) as usize];
            self.delivered = inflate.total_out();
            if !(budget.allows(Limit::Inflated, bytes.len() as u64) && sink(bytes, budget)) {
                self.progress = Progress::Failed;
            } else if status.ok()? == Status::StreamEnd {
                self.progress = Progress::Ended;
            }
            if self.progress != Progress::Running || bytes.len() < output.len() {
                return Some(input);
            }
        }
    }

    fn fail_without_reread(&mut self, at: At, budget: &mut Budget, findings: &mut Findings) {
        self.progress = Progress::Failed;
        let reason = self.engine.inflate.error_message().unwrap_or("bad data");
        // These reasons also cover codes that we only warn about, and a doubt must not become an accusation.
        if reason.ends_with(" set") || reason.starts_with("too many") {
            budget.reach(Limit::Reread);
        } else {
            findings.add(Rule::DeflateData, at, || format!("the deflate data is corrupt: {reason}"));
        }
    }

    fn note_after(&mut self, bytes: &[u8]) {
        self.after.extend(bytes.iter().take(4 - self.after.len()));
        self.after_count += bytes.len() as u64;
    }

    /// If the stream ended well: up to four bytes after it, and how many followed in all. `end` is where the input
    /// ended, unless the file was cut short there.
    pub fn finish(mut self, end: Option<At>, findings: &mut Findings, pool: &mut Pool) -> Option<(Vec<u8>, u64)> {
        if let (Progress::Running, Some(end)) = (self.progress, end) {
            findings
                .add(Rule::DeflateComplete, end, || "the deflate data stops before the end of a final block".into());
        }
        self.engine.inflate.reset(false);
        self.engine.reread.clear();
        pool.0.push(self.engine);
        (self.progress == Progress::Ended).then_some((self.after, self.after_count))
    }
}
