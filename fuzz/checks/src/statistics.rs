//! For the benchmark: if `PNGCERT_FUZZ_STATISTICS` names a file, a target keeps its counts there.

use crate::{known, planted::Layer};
use pngcert::{Decoder, Request, internal::PngCrate};
use std::{
    ffi::OsString,
    sync::{LazyLock, Mutex},
    time::Instant,
};

struct Counts {
    path: OsString,
    start: Instant,
    inputs: u64,
    decoded: u64,
    /// When the first input came that decodes and would set off each planted fault.
    seconds: [Option<f64>; 4],
}

static COUNTS: LazyLock<Option<Mutex<Counts>>> = LazyLock::new(|| {
    let path = std::env::var_os("PNGCERT_FUZZ_STATISTICS")?;
    Some(Mutex::new(Counts { path, start: Instant::now(), inputs: 0, decoded: 0, seconds: [None; 4] }))
});

/// Writes tab-separated values: inputs, those that gave pixels, and the seconds to each fault or `-`.
pub fn observe(file: &[u8]) {
    let Some(mut counts) = COUNTS.as_ref().and_then(|counts| counts.lock().ok()) else { return };
    counts.inputs += 1;
    if !known::panics_the_png_crate(file) && PngCrate.decode(file, &Request::default()).image.is_some() {
        let now = counts.start.elapsed().as_secs_f64();
        counts.decoded += 1;
        for (layer, seconds) in Layer::ALL.into_iter().zip(&mut counts.seconds) {
            *seconds = seconds.or(layer.is_triggered_by(file).then_some(now));
        }
    }
    if counts.inputs % 256 == 0 {
        let seconds = counts.seconds.map(|seconds| seconds.map_or("-".into(), |seconds| format!("{seconds:.1}")));
        let _ =
            std::fs::write(&counts.path, format!("{}\t{}\t{}\n", counts.inputs, counts.decoded, seconds.join("\t")));
    }
}
