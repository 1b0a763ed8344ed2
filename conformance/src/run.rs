//! The public way to start a run.

use pngcert_codec::Edition;
use pngcert_core::role::{Connect, Role};
use pngcert_runner::{in_process, results::Report, run::Settings};
use pngcert_suite::{
    decoder::{Decoder, Decoding},
    editor::{Editing, Editor},
    encoder::{Encoder, Encoding},
};
use pngcert_support::Error;
use std::{path::PathBuf, time::Duration};

/// A program under test, with its role out of sight.
type Candidate = Box<dyn Fn(&Settings) -> Result<Report, Error> + Send + Sync>;

/// One run of the suite against one program. The [crate's front page](crate) has an example.
#[must_use]
pub struct Run {
    candidate: Candidate,
    settings: Settings,
}

impl Run {
    /// `make` is called once for each thread, and again after a panic or a hang.
    pub fn new<D: Decoder + 'static>(make: impl Fn() -> D + Send + Sync + 'static) -> Self {
        Self::in_role::<Decoding>(in_process::connect(move |_| make()))
    }

    /// A run of the encoders' suite. [`Encoder`] has an example.
    pub fn encoder<E: Encoder + 'static>(make: impl Fn() -> E + Send + Sync + 'static) -> Self {
        Self::in_role::<Encoding>(in_process::connect(move |_| make()))
    }

    /// A run of the editors' suite. [`Editor`] has an example.
    pub fn editor<E: Editor + 'static>(make: impl Fn() -> E + Send + Sync + 'static) -> Self {
        Self::in_role::<Editing>(in_process::connect(move |_| make()))
    }

    fn in_role<R: Role>(connect: Connect<R>) -> Self {
        Self { candidate: Box::new(move |settings| settings.run(&connect)), settings: Settings::default() }
    }

    /// Judges by another edition than the Third.
    pub fn edition(mut self, edition: Edition) -> Self {
        self.settings.edition = edition;
        self
    }

    /// Adds a glob or a prefix of case and rule ids; a whole case id stands for that case alone. With none, every case runs.
    pub fn filter(mut self, pattern: &str) -> Self {
        self.settings.filters.push(pattern.into());
        self
    }

    /// Sets the number of threads. The default is one a core.
    pub fn jobs(mut self, jobs: usize) -> Self {
        self.settings.jobs = jobs;
        self
    }

    /// Sets the time that one case may take. The default is 10 seconds.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.settings.timeout = timeout;
        self
    }

    /// Makes advisories fail too.
    pub fn strict(mut self, strict: bool) -> Self {
        self.settings.strict = strict;
        self
    }

    /// Accepts the failures that this file lists, and fails on an entry that no longer holds.
    pub fn baseline(mut self, path: impl Into<PathBuf>) -> Self {
        self.settings.baseline = Some(path.into());
        self
    }

    /// Rewrites the baseline to match this run, keeping the reasons of the entries that still hold.
    pub fn bless(mut self, bless: bool) -> Self {
        self.settings.bless = bless;
        self
    }

    /// Runs the cases.
    pub fn run(&self) -> Result<Report, Error> {
        (self.candidate)(&self.settings)
    }
}
