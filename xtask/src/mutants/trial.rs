//! One run of the harness, within bounds on time and memory.

use super::{record::JUDGED, weave};
use anyhow::{Result, ensure};
use std::{
    path::{Path, PathBuf},
    process::Command,
    time::Instant,
};

const MEMORY_KIB: u32 = 1 << 20;
/// The time limit comes from an optimised build, and a mutant that is built alone is not optimised.
const ALONE_TIME_FACTOR: u64 = 10;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// A verdict, a pixel or a value was wrong.
    Wrong,
    /// It panicked, or ran out of time or memory.
    Died,
    /// Only the rules that it named were wrong.
    Misnamed,
    /// It did all that any decoder owes, and broke only a promise of the reference's own.
    Unfaithful,
    Survived,
}

impl Fate {
    pub fn name(self) -> &'static str {
        ["wrong", "died", "misnamed", "unfaithful", "survived"][self as usize]
    }
}

/// A file of records, and the processor time that a mutant may spend on it.
pub struct Trial {
    records: PathBuf,
    seconds: u64,
}

impl Trial {
    /// Checks that the codec passes as it is, and takes the time limit from that run.
    pub fn new(records: &Path, harness: &Path) -> Result<Self> {
        let (trial, start) = (Self { records: records.into(), seconds: 60 }, Instant::now());
        let (fate, case) = trial.run(harness, None)?;
        ensure!(fate == Fate::Survived, "the codec fails without a mutant: {} {case}", fate.name());
        Ok(Self { seconds: 1 + (3.0 * start.elapsed().as_secs_f64()) as u64, ..trial })
    }

    /// The mutant's fate, and the case that settled it. `woven` is its number in a woven harness.
    pub fn run(&self, harness: &Path, woven: Option<usize>) -> Result<(Fate, String)> {
        let seconds = self.seconds * if woven.is_some() { 1 } else { ALONE_TIME_FACTOR };
        let script = format!("ulimit -c 0; ulimit -v {MEMORY_KIB}; ulimit -t {seconds}; exec \"$0\" \"$1\"");
        let output = Command::new("sh")
            .args(["-c", &script])
            .args([harness, &self.records])
            .env_remove("RUST_BACKTRACE")
            .envs(woven.map(|number| (weave::VARIABLE, number.to_string())))
            .output()?;
        let said = String::from_utf8_lossy(&output.stdout);
        let fate = match output.status.code() {
            Some(0) => Fate::Survived,
            _ if said.starts_with(JUDGED) => Fate::Unfaithful,
            Some(1) => Fate::Wrong,
            Some(2) => Fate::Misnamed,
            _ => Fate::Died,
        };
        let case = said.trim_start_matches(JUDGED).trim().to_owned();
        Ok((fate, if output.status.code().is_none() { output.status.to_string() } else { case }))
    }
}
