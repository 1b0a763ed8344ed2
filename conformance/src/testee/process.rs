//! A child process that can't outlive us, nor block on its standard error.

use crate::{
    Error,
    support::{
        cleanup,
        text::{brief, printable, with_last_words},
    },
};
use std::{
    io::{ErrorKind, Read},
    path::Path,
    process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio},
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
        mpsc,
    },
    thread,
    time::{Duration, Instant},
};

/// How much of the end of standard error is kept.
const TAIL: usize = 300;
/// How long the pipes of a process that has ended may take to run dry.
pub const GRACE: Duration = Duration::from_millis(500);

/// Splits a command as a shell would. There is at least one word.
pub fn words(command: &str) -> Result<Vec<String>, Error> {
    match shlex::split(command) {
        Some(words) if !words.is_empty() => Ok(words),
        Some(_) => Err(Error::new("the command is empty")),
        None => Err(Error::new(format_args!("the command has an unclosed quote: {}", printable(command)))),
    }
}

/// Whether there is a program of this name to start.
pub fn exists(program: &str) -> bool {
    if program.contains(std::path::is_separator) {
        return is_program(Path::new(program));
    }
    let search = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&search).any(|folder| is_program(&folder.join(program)))
}

#[cfg(unix)]
fn is_program(path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    path.metadata().is_ok_and(|file| file.is_file() && file.mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_program(path: &Path) -> bool {
    path.is_file() || path.with_extension("exe").is_file()
}

pub struct Process {
    child: Child,
    tail: Arc<Mutex<Vec<u8>>>,
    line_ends: Arc<AtomicUsize>,
    /// Disconnects when standard error closes.
    drained: mpsc::Receiver<()>,
    _guard: cleanup::Guard,
}

impl Process {
    pub fn spawn(words: &[String]) -> Result<(Self, ChildStdin, ChildStdout), Error> {
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let spawned = cleanup::guarded(|| {
            let child = command.spawn()?;
            let id = child.id();
            Ok((child, Box::new(move || kill_group(id))))
        });
        let cant_start =
            |error: std::io::Error| Error::new(format_args!("can't start {}: {error}", printable(&words[0])));
        let (mut child, _guard) = spawned.map_err(cant_start)?;
        let (Some(stdin), Some(stdout), Some(mut stderr)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            return Err(cant_start(ErrorKind::BrokenPipe.into()));
        };
        let tail = Arc::new(Mutex::new(Vec::new()));
        let (open, drained) = mpsc::channel();
        let line_ends = Arc::new(AtomicUsize::new(0));
        let (kept, counted) = (tail.clone(), line_ends.clone());
        thread::spawn(move || {
            let _open = open;
            let mut buffer = [0; 8192];
            while let Ok(read @ 1..) = stderr.read(&mut buffer) {
                counted.fetch_add(buffer[..read].iter().filter(|&&byte| byte == b'\n').count(), Relaxed);
                let mut tail = kept.lock().unwrap_or_else(PoisonError::into_inner);
                tail.extend_from_slice(&buffer[..read]);
                let excess = tail.len().saturating_sub(TAIL);
                tail.drain(..excess);
            }
        });
        Ok((Self { child, tail, line_ends, drained, _guard }, stdin, stdout))
    }

    pub fn status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().ok().flatten()
    }

    /// Waits for the process to end, for at most `time` and only while `keep_waiting`.
    pub fn wait(&mut self, time: Duration, mut keep_waiting: impl FnMut() -> bool) -> Option<ExitStatus> {
        let start = Instant::now();
        while self.status().is_none() && start.elapsed() < time && keep_waiting() {
            thread::sleep((start.elapsed() / 8).clamp(Duration::from_micros(100), Duration::from_millis(10)));
        }
        self.status()
    }

    /// Kills the process and its children.
    pub fn kill(&mut self) {
        kill_group(self.child.id());
        let _ = self.child.kill();
        let _ = self.child.wait();
    }

    /// Drops what standard error held so far, which belongs to earlier cases.
    pub fn forget_errors(&self) {
        self.tail.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }

    /// How many lines it has ended on standard error.
    pub fn error_lines(&self) -> usize {
        self.line_ends.load(Relaxed)
    }

    /// Kills the process, and returns the end of its standard error.
    pub fn last_words(&mut self) -> String {
        self.kill();
        let _ = self.drained.recv_timeout(GRACE);
        brief(&String::from_utf8_lossy(&self.tail.lock().unwrap_or_else(PoisonError::into_inner)))
    }

    /// Kills the process, and returns `what` with the end of its standard error.
    pub fn epitaph(&mut self, what: &str) -> String {
        with_last_words(what, &self.last_words())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}

#[cfg(unix)]
fn kill_group(leader: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    let _ = Pid::from_raw(leader as i32).map(|group| kill_process_group(group, Signal::KILL));
}

/// Elsewhere only the child itself is killed, and the console sends it an interrupt too.
#[cfg(not(unix))]
fn kill_group(_: u32) {}
