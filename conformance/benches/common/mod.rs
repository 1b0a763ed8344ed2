//! What the benchmarks on folders of files share.

use std::{
    path::{Path, PathBuf},
    time::Instant,
};

const ROUNDS: usize = 7;

/// Runs the contenders in turn, round after round, so that a busy moment hits them alike. Gives each one's best time.
pub fn race<const N: usize>(contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for index in (0..N).cycle().take(N * ROUNDS) {
        let start = Instant::now();
        contenders[index]();
        best[index] = best[index].min(start.elapsed().as_secs_f64());
    }
    best
}

/// The PNG files in a folder and below it, by name.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    let files = entries.filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path());
    files.filter(|path| path.extension().is_some_and(|ending| ending == "png")).collect()
}
