//! A child process that can't outlive us, nor block on its standard error.

use super::{
    process_group::ProcessGroup,
    program::Program,
    stderr::{Stderr, StderrLog, Transcript},
};
use pngcert_support::{Error, cleanup, text::printable};
use std::{
    io::ErrorKind,
    process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio},
    sync::MutexGuard,
    thread,
    time::{Duration, Instant},
};

/// How long the pipes of a process that has ended may take to run dry.
pub const GRACE: Duration = Duration::from_millis(500);

pub struct Process {
    child: Child,
    process_group: ProcessGroup,
    stderr: Stderr,
    is_logged: bool,
    _guard: cleanup::Guard,
}

impl Process {
    pub fn spawn(program: &Program) -> Result<(Self, ChildStdin, ChildStdout), Error> {
        Self::start(program.command(), &program.words[0], program.stderr_log.clone())
    }

    /// `name` is for the error.
    pub fn start(
        mut command: Command,
        name: &str,
        log: Option<StderrLog>,
    ) -> Result<(Self, ChildStdin, ChildStdout), Error> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let spawned = cleanup::guarded(|| {
            let (child, process_group) = ProcessGroup::start(&mut command)?;
            Ok(((child, process_group.clone()), Box::new(move || process_group.kill())))
        });
        let cant_start = |error: std::io::Error| Error::new(format_args!("can't start {}: {error}", printable(name)));
        let ((mut child, process_group), _guard) = spawned.map_err(cant_start)?;
        let (Some(stdin), Some(stdout), Some(stderr)) = (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            return Err(cant_start(ErrorKind::BrokenPipe.into()));
        };
        let (is_logged, stderr) = (log.is_some(), Stderr::listen(stderr, log));
        Ok((Self { child, process_group, stderr, is_logged, _guard }, stdin, stdout))
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().ok().flatten()
    }

    /// Waits for the process to end, for at most `time` and only while `keep_waiting`.
    pub fn wait(&mut self, time: Duration, mut keep_waiting: impl FnMut(&Self) -> bool) -> Option<ExitStatus> {
        let start = Instant::now();
        while self.status().is_none() && start.elapsed() < time && keep_waiting(self) {
            thread::sleep((start.elapsed() / 8).clamp(Duration::from_micros(100), Duration::from_millis(10)));
        }
        self.status()
    }

    /// Kills the process and its children.
    pub fn kill(&mut self) {
        self.process_group.kill();
        let _ = self.child.kill();
        let _ = self.child.wait();
    }

    /// What it has written to standard error so far.
    pub fn stderr(&self) -> MutexGuard<'_, Transcript> {
        self.stderr.transcript()
    }

    /// Kills the process, and returns all that it wrote to standard error.
    pub fn last_words(&mut self) -> MutexGuard<'_, Transcript> {
        self.kill();
        self.stderr.final_transcript(GRACE)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
        if self.is_logged {
            drop(self.stderr.final_transcript(GRACE));
        }
    }
}
