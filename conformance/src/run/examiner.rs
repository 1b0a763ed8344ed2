//! One instance of a decoder, and the decision to give up on it.

use crate::{
    Claims, Decoder, Error, Request,
    decoders::Connect,
    forge::{Format, Plan},
    judge::{Judgement, examine},
    suite::Case,
};
use pngcert_codec::Edition;
use std::time::Duration;

/// After this many deaths in a row, we check whether the decoder can do anything at all.
const PATIENCE: u32 = 5;

pub struct Examiner {
    decoder: Box<dyn Decoder + Send>,
    pub claims: Claims,
    edition: Edition,
    deaths: u32,
    gave_up: Option<String>,
}

impl Examiner {
    /// At least one. The first starts alone, so that a decoder that can't start is tried only once.
    pub fn team(connect: &Connect, size: usize, timeout: Duration, edition: Edition) -> Result<Vec<Self>, Error> {
        let start = || {
            connect(timeout).map(|decoder| Self {
                claims: decoder.claims(),
                decoder,
                edition,
                deaths: 0,
                gave_up: None,
            })
        };
        let first = start()?;
        std::thread::scope(|scope| {
            let others: Vec<_> = (1..size.min(256)).map(|_| scope.spawn(start)).collect();
            // A decoder that greeted once is at fault if it can't again, and that shows on its next restart.
            Ok([first].into_iter().chain(others.into_iter().filter_map(|other| other.join().ok()?.ok())).collect())
        })
    }

    pub fn examine(&mut self, case: &Case) -> Judgement {
        let judgement = examine(case, &mut *self.decoder, &self.claims);
        self.deaths = if judgement.died { self.deaths + 1 } else { 0 };
        if self.deaths == PATIENCE {
            self.deaths = 0;
            let trivial = |format| Plan::noise(format, 1, 1).draft(self.edition == Edition::Draft6).file().bytes();
            let files = [Format::RGB8, Format::GREY8, Format::RGBA8].map(trivial);
            if files.iter().all(|file| self.decoder.decode(file, &Request::default()).died()) {
                self.gave_up =
                    Some(format!("gave up: the decoder dies on every file, even of one pixel ({})", judgement.actual));
            }
        }
        judgement
    }

    pub fn gave_up(&self) -> Option<String> {
        self.gave_up.clone()
    }
}
