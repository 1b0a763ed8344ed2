//! Finding and running other people's toolchains.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub struct Folders {
    /// The adapters' sources, which are only read.
    pub sources: PathBuf,
    /// Where everything is built and installed.
    pub target: PathBuf,
}

impl Folders {
    pub fn new(root: &Path) -> Result<Self> {
        let target = root.join("target/peers");
        fs::create_dir_all(&target).with_context(|| format!("cannot create {}", target.display()))?;
        Ok(Self { sources: root.join("conformance/adapters"), target })
    }

    /// A Cargo command on the package of Rust adapters.
    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut command = Command::new("cargo");
        command.arg(subcommand).current_dir(self.sources.join("rust"));
        command.env("CARGO_TARGET_DIR", self.target.join("rust"));
        command
    }

    /// Installs the requirements of some adapters, and `extras`, into a virtual environment, and returns its interpreter.
    pub fn python(&self, adapters: &[&str], extras: &[&str]) -> Result<PathBuf> {
        let venv = self.target.join("venv");
        let python = venv.join("bin/python");
        if !venv.join("bin/pip").exists() {
            run(Command::new("python3").args(["-m", "venv"]).arg(&venv))?;
        }
        let mut install = Command::new(&python);
        install.args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]).args(extras);
        for adapter in adapters {
            install.arg("--requirement").arg(self.sources.join(adapter).join("requirements.txt"));
        }
        run(&mut install)?;
        Ok(python)
    }
}

/// Runs a command that has to succeed. Its output is shown only if it doesn't, and is returned otherwise.
pub fn run(command: &mut Command) -> Result<String> {
    let output = command.stdin(Stdio::null()).output().with_context(|| format!("cannot run {command:?}"))?;
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    ensure!(output.status.success(), "{command:?} failed:\n{text}");
    Ok(text)
}

/// The output of a program, if it is installed and succeeds.
pub fn probe(program: &str, args: &[&str]) -> Option<String> {
    run(Command::new(program).args(args)).ok()
}
