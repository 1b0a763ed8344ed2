//! Drains a child's standard error on a thread, so that the child can't block on it.
//!
//! A reply comes through another pipe, and may overtake a report that was written before it. So on Unix the pipe is
//! read only under the transcript's lock. Whoever holds the lock knows that each byte written so far is either in the
//! transcript or still in the pipe, and can fetch the rest.

mod log;
mod transcript;

pub use {log::StderrLog, transcript::Transcript};

use pngcert_support::parallel::lock;
use std::{
    io::Read,
    process::ChildStderr,
    sync::{Arc, Mutex, MutexGuard, mpsc},
    thread,
    time::Duration,
};

/// What a pipe holds on Linux.
const BUFFER_SIZE: usize = 64 << 10;

pub struct Stderr {
    shared: Arc<Shared>,
    /// Disconnects when the stream closes.
    closed: mpsc::Receiver<()>,
}

struct Shared {
    #[cfg(unix)]
    pipe: std::fs::File,
    transcript: Mutex<Transcript>,
    /// Held while waiting for the transcript. Under a flood, the thread would otherwise take that back at once.
    next_in_line: Mutex<()>,
}

impl Stderr {
    pub fn listen(pipe: ChildStderr, log: Option<StderrLog>) -> Self {
        let shared = Arc::new(Shared {
            #[cfg(unix)]
            pipe: std::os::fd::OwnedFd::from(pipe).into(),
            transcript: Mutex::new(Transcript::new(log)),
            next_in_line: Mutex::default(),
        });
        let (open, closed) = mpsc::channel();
        let listener = shared.clone();
        thread::spawn(move || {
            let _open = open;
            #[cfg(unix)]
            listener.read_until_closed();
            #[cfg(windows)]
            listener.read_until_closed(pipe);
        });
        Self { shared, closed }
    }

    /// On Unix, it holds all that the process has written until now.
    pub fn transcript(&self) -> MutexGuard<'_, Transcript> {
        self.shared.caught_up()
    }

    /// Waits for the stream to close, for at most `time`.
    pub fn final_transcript(&self, time: Duration) -> MutexGuard<'_, Transcript> {
        let _ = self.closed.recv_timeout(time);
        let mut transcript = self.transcript();
        transcript.end_line();
        transcript
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Transcript> {
        let _place = lock(&self.next_in_line);
        lock(&self.transcript)
    }
}

#[cfg(unix)]
impl Shared {
    fn read_until_closed(&self) {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        let is_readable = |wait| poll(&mut [PollFd::new(&self.pipe, PollFlags::IN)], wait) == Ok(1);
        let no_time = Timespec::default();
        let mut buffer = vec![0; BUFFER_SIZE];
        loop {
            is_readable(None);
            let mut transcript = self.lock();
            // Another thread may have emptied the pipe since, and a read must not block under the lock.
            if is_readable(Some(&no_time)) {
                let Ok(count @ 1..) = (&self.pipe).read(&mut buffer) else { return };
                transcript.add(&buffer[..count]);
            }
        }
    }

    fn caught_up(&self) -> MutexGuard<'_, Transcript> {
        let mut transcript = self.lock();
        if let Ok(waiting @ 1..) = rustix::io::ioctl_fionread(&self.pipe) {
            let mut bytes = Vec::new();
            let _ = (&self.pipe).take(waiting).read_to_end(&mut bytes);
            transcript.add(&bytes);
        }
        transcript
    }
}

/// Safe Rust can't look into a pipe here. The sanitizers are told to halt at a report, so no reply follows one.
#[cfg(windows)]
impl Shared {
    fn read_until_closed(&self, mut pipe: ChildStderr) {
        let mut buffer = vec![0; BUFFER_SIZE];
        while let Ok(count @ 1..) = pipe.read(&mut buffer) {
            self.lock().add(&buffer[..count]);
        }
    }

    fn caught_up(&self) -> MutexGuard<'_, Transcript> {
        self.lock()
    }
}
