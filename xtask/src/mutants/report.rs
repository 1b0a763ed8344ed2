//! A whole run of the suite on a mutant, as `pngcert run` would report it.

use super::subject::{Program, Subject};
use anyhow::Result;
use pngcert::{Answer, Claims, Decoder, Outcome, Report, Request, Run};
use std::{
    sync::{
        Arc,
        atomic::{AtomicU32, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

/// The harness limits processor time by itself, so this only has to outlast a busy machine.
const TIMEOUT: Duration = Duration::from_secs(600);
const MOST_HANGS: u32 = 5;

/// `None` if the mutant hangs so often that a whole run would take too long.
pub fn of(program: &Program) -> Result<Option<Report>> {
    let hangs = Arc::new(AtomicU32::new(0));
    let make = {
        let (program, hangs) = (program.clone(), hangs.clone());
        move || Impatient {
            subject: Subject::new(program.clone()),
            allowed: Duration::from_secs(program.seconds),
            hangs: hangs.clone(),
        }
    };
    let report = Run::new(make).jobs(1).timeout(TIMEOUT).run()?;
    Ok((hangs.load(Relaxed) < MOST_HANGS).then_some(report))
}

/// Stops asking a subject that keeps using up its time.
struct Impatient {
    subject: Subject,
    allowed: Duration,
    hangs: Arc<AtomicU32>,
}

impl Decoder for Impatient {
    fn claims(&self) -> Claims {
        self.subject.claims()
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        if self.hangs.load(Relaxed) >= MOST_HANGS {
            return Outcome::Hang("not asked".into()).into();
        }
        let start = Instant::now();
        let answer = self.subject.decode(file, request);
        if matches!(answer.outcome, Outcome::Crash(_)) && start.elapsed() >= self.allowed {
            self.hangs.fetch_add(1, Relaxed);
        }
        answer
    }
}
