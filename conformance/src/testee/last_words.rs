//! Drains a child's standard error, so that the child can't block on it, and keeps the end.

use crate::support::text::brief;
use std::{
    io::Read,
    sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc},
    thread,
    time::Duration,
};

/// Enough for a whole traceback.
const KEPT: usize = 32 << 10;
/// How much of it goes with the failure of a case.
const TAIL: usize = 300;

#[derive(Default)]
struct Heard {
    bytes: Vec<u8>,
    line_ends: usize,
}

pub struct LastWords {
    heard: Arc<Mutex<Heard>>,
    /// Disconnects when the stream closes.
    drained: mpsc::Receiver<()>,
}

fn lock(heard: &Mutex<Heard>) -> MutexGuard<'_, Heard> {
    heard.lock().unwrap_or_else(PoisonError::into_inner)
}

impl LastWords {
    pub fn listen(mut stream: impl Read + Send + 'static) -> Self {
        let heard = Arc::new(Mutex::new(Heard::default()));
        let (open, drained) = mpsc::channel();
        let shared = heard.clone();
        thread::spawn(move || {
            let _open = open;
            let mut buffer = [0; 8192];
            while let Ok(read @ 1..) = stream.read(&mut buffer) {
                let mut heard = lock(&shared);
                heard.line_ends += buffer[..read].iter().filter(|&&byte| byte == b'\n').count();
                heard.bytes.extend_from_slice(&buffer[..read]);
                let excess = heard.bytes.len().saturating_sub(KEPT);
                heard.bytes.drain(..excess);
            }
        });
        Self { heard, drained }
    }

    /// Waits for the stream to close, for at most `time`.
    pub fn drain(&self, time: Duration) {
        let _ = self.drained.recv_timeout(time);
    }

    /// Drops what came so far, which belongs to earlier cases.
    pub fn forget(&self) {
        lock(&self.heard).bytes.clear();
    }

    pub fn line_count(&self) -> usize {
        lock(&self.heard).line_ends
    }

    /// The very end, on one line.
    pub fn tail(&self) -> String {
        let bytes = &lock(&self.heard).bytes;
        brief(&String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(TAIL)..]))
    }

    /// All that was kept, as it came.
    pub fn whole(&self) -> String {
        String::from_utf8_lossy(&lock(&self.heard).bytes).into_owned()
    }
}
