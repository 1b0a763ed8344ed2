//! Runs the `pngcert` binary, as a user would.

use super::record::{FOLDER, baseline_path, report_path};
use anyhow::{Context, Result, ensure};
use pngcert::Run;
use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

pub struct Certifier<'a> {
    pub root: &'a Path,
    pub binary: PathBuf,
    pub jobs: Option<usize>,
}

impl Certifier<'_> {
    /// Runs the suite on the decoder that `connection` names, and keeps the report.
    pub fn run(&self, id: &str, connection: &[String]) -> Result<()> {
        let mut command = self.command("run", connection);
        let baseline = baseline_path(self.root, id);
        if baseline.exists() {
            command.arg("--baseline").arg(baseline);
        }
        self.keep(id, &finish(command.args(["--format", "json"]))?)
    }

    pub fn run_in_process(&self, id: &str, run: Run) -> Result<()> {
        let report = run.baseline(baseline_path(self.root, id)).run()?;
        self.keep(id, &serde_json::to_vec(&report)?)
    }

    fn keep(&self, id: &str, report: &[u8]) -> Result<()> {
        fs::create_dir_all(self.root.join(FOLDER))?;
        Ok(fs::write(report_path(self.root, id), report)?)
    }

    /// Finds are for reading: most repeat a fault in the baseline, so they fail nothing.
    pub fn fuzz(&self, id: &str, connection: &[String], cases: u64) -> Result<bool> {
        let mut command = self.command("fuzz", connection);
        command.args(["--seed", "1", "--cases", &cases.to_string(), "--out"]);
        finish(command.arg(self.root.join(FOLDER).join("finds").join(id)).stdout(Stdio::inherit())).map(|_| true)
    }

    fn command(&self, subcommand: &str, connection: &[String]) -> Command {
        let mut command = Command::new(&self.binary);
        command.arg(subcommand).args(connection).stderr(Stdio::inherit());
        command.args(self.jobs.map(|jobs| format!("--jobs={jobs}")));
        command
    }
}

/// Status 1 is a verdict on the decoder. Anything higher means that there was no run.
fn finish(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output().with_context(|| format!("can't start {:?}", command.get_program()))?;
    ensure!(matches!(output.status.code(), Some(0 | 1)), "{command:?} ended with {}", output.status);
    Ok(output.stdout)
}
