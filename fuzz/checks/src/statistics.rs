//! For the benchmark: if [`VARIABLE`] is set, a target prints its counts now and then.

use pngcert_planted::Layer;
use std::{
    fmt,
    sync::{LazyLock, Mutex},
    time::Duration,
};

pub const VARIABLE: &str = "PNGCERT_FUZZ_STATISTICS";

/// Times are the processor's, which a busy machine doesn't stretch, and leave out the time of counting.
#[derive(Clone, Copy)]
pub struct Counts {
    pub seconds: f64,
    pub inputs: u64,
    /// The inputs of which the `png` crate gave pixels.
    pub decoded: u64,
    /// For each planted fault, the seconds until an input decoded that would set it off. Until then, infinity.
    pub found_after: [f64; 4],
}

impl Counts {
    pub fn parse(line: &str) -> Option<Self> {
        let numbers: Vec<f64> = line.split(' ').map(|word| word.parse().ok()).collect::<Option<_>>()?;
        let (&[seconds, inputs, decoded], found_after) = numbers.split_first_chunk()?;
        Some(Self {
            seconds,
            inputs: inputs as u64,
            decoded: decoded as u64,
            found_after: found_after.try_into().ok()?,
        })
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.seconds, self.inputs, self.decoded)?;
        self.found_after.iter().try_for_each(|seconds| write!(f, " {seconds}"))
    }
}

struct Counter {
    counts: Counts,
    start: Duration,
    spent_counting: Duration,
}

static COUNTER: LazyLock<Option<Mutex<Counter>>> = LazyLock::new(|| {
    std::env::var_os(VARIABLE)?;
    let counts = Counts { seconds: 0.0, inputs: 0, decoded: 0, found_after: [f64::INFINITY; 4] };
    Some(Mutex::new(Counter { counts, start: processor_time(), spent_counting: Duration::ZERO }))
});

#[cfg(unix)]
fn processor_time() -> Duration {
    use rustix::time::{ClockId, clock_gettime};
    clock_gettime(ClockId::ProcessCPUTime).try_into().unwrap_or_default()
}

/// Elsewhere the clock has to do.
#[cfg(not(unix))]
fn processor_time() -> Duration {
    std::time::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// Counts one input.
pub(crate) fn observe(file: &[u8], has_pixels: bool) {
    let Some(mut counter) = COUNTER.as_ref().and_then(|counter| counter.lock().ok()) else { return };
    let Counter { counts, start, spent_counting } = &mut *counter;
    let now = processor_time();
    counts.seconds = (now - *start - *spent_counting).as_secs_f64();
    counts.inputs += 1;
    counts.decoded += u64::from(has_pixels);
    for (layer, seconds) in Layer::ALL.into_iter().zip(&mut counts.found_after) {
        if has_pixels && seconds.is_infinite() && layer.is_triggered_by(file) {
            *seconds = counts.seconds;
        }
    }
    if counts.inputs % 256 == 0 {
        println!("{counts}");
    }
    *spent_counting += processor_time() - now;
}
