//! Waits for an adapter to fall idle after its reply.
//!
//! An adapter may flush its reply and only then free the image. A sanitizer's report from there belongs to the case
//! that was just answered. Only Linux tells us whether a process is still running, so elsewhere there is no wait.

use std::{
    fs::File,
    thread,
    time::{Duration, Instant},
};

/// A main thread that runs this long after a reply is taken never to rest, and is not waited for again.
const LONGEST_WAIT: Duration = Duration::from_millis(500);
/// Until then we only yield, since the shortest sleep takes longer than most cases do.
const SPINNING_TIME: Duration = Duration::from_micros(200);

/// The file in which the kernel gives the state of the adapter's main thread.
pub struct MainThread(Option<File>);

impl MainThread {
    pub fn of(process_id: u32) -> Self {
        let path = format!("/proc/{process_id}/task/{process_id}/stat");
        Self(if cfg!(target_os = "linux") { File::open(path).ok() } else { None })
    }

    pub fn wait_until_idle(&mut self) {
        let start = Instant::now();
        while self.0.as_ref().is_some_and(is_running) {
            match start.elapsed() {
                waited if waited < SPINNING_TIME => thread::yield_now(),
                waited if waited < LONGEST_WAIT => thread::sleep(waited / 4),
                _ => self.0 = None,
            }
        }
    }
}

/// proc_pid_stat(5): the file begins `PID (NAME) STATE`, where the name has at most 15 bytes. `R` is running, and `D`
/// is waiting for the disk.
#[cfg(unix)]
fn is_running(stat: &File) -> bool {
    use std::os::unix::fs::FileExt;
    let mut start = [0; 32];
    let Ok(length) = stat.read_at(&mut start, 0) else { return false };
    let after_name = start[..length].rsplit(|&byte| byte == b')').next();
    matches!(after_name, Some([b' ', b'R' | b'D', ..]))
}

#[cfg(not(unix))]
fn is_running(_: &File) -> bool {
    false
}
