//! Runs the encoder and the editor in `conformance/adapters/planted/` with each fault and each liberty.

use crate::{
    mutants::share,
    peers::command_line,
    shell::{self, cargo, output, run},
};
use anyhow::{Context, Result, bail};
use std::{
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

const PACKAGE: &str = "conformance/adapters/planted";

#[derive(clap::Args)]
pub struct Writers {
    /// Only these switches [default: all]
    switches: Vec<String>,
    /// Use this binary, and build none
    #[arg(long, value_name = "PATH")]
    pngcert: Option<PathBuf>,
}

impl Writers {
    /// Returns whether each fault fails, and no liberty does.
    pub fn execute(self, root: &Path) -> Result<bool> {
        let pngcert = self.pngcert.map_or_else(|| shell::release_binary(root), Ok)?;
        let target = root.join("target/peers/planted");
        run(cargo(&root.join(PACKAGE))
            .args(["build", "--quiet", "--release", "--locked", "--target-dir"])
            .arg(&target))?;
        let planted = target.join("release/planted");
        let program = planted.to_str().context("the checkout's path is not UTF-8")?;

        let (mut tried, mut right) = (0, 0);
        for line in output(Command::new(&planted).arg("list"))?.lines() {
            let [role, kind, name, what] = line.split('\t').collect::<Vec<_>>()[..] else {
                bail!("{line} is no switch")
            };
            if !self.switches.is_empty() && !self.switches.iter().any(|wanted| wanted == name) {
                continue;
            }
            let adapter = command_line(&[program, role, name].map(String::from));
            let mut command = Command::new(&pngcert);
            let status = command.args(["run", "--fail-fast", "--adapter", &adapter]).stdout(Stdio::null()).status()?;
            let is_right = status.code() == Some(i32::from(kind == "fault"));
            println!("{} {role} {kind} {name}: {what}", if is_right { "ok  " } else { "FAIL" });
            tried += 1;
            right += usize::from(is_right);
        }
        println!("{} switches are judged rightly", share(right, tried));
        Ok(tried > 0 && right == tried)
    }
}
