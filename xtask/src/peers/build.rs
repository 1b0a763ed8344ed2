//! Building the adapters.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::tools::{Folders, probe, run};

pub enum Adapter {
    Rust,
    Native(Native),
    /// `adapter.py` and `requirements.txt` in the folder of the peer's id.
    Python,
    Pngjs,
    /// The starter, which already calls the standard library.
    Go,
    /// Likewise.
    Java,
}

impl Adapter {
    /// The words of the command that starts the adapter, or `None` if something isn't installed.
    pub fn build(&self, id: &str, folders: &Folders) -> Result<Option<Vec<String>>> {
        if !self.is_installed(folders)? {
            return Ok(None);
        }
        let Folders { sources, target } = folders;
        let output = target.join(id);
        let words: Vec<PathBuf> = match self {
            Self::Rust => {
                run(folders.cargo("build").args(["--release", "--locked", "--bin", id]))?;
                vec![target.join("rust/release").join(id)]
            }
            Self::Native(native) => {
                native.compile(folders, &[], &output)?;
                vec![output]
            }
            Self::Python => vec![folders.python(&[id], &[])?, sources.join(id).join("adapter.py")],
            Self::Pngjs => {
                // Node looks for packages beside the script.
                fs::create_dir_all(&output)?;
                for name in ["package.json", "adapter.js"] {
                    fs::copy(sources.join("pngjs").join(name), output.join(name))?;
                }
                let flags = ["--no-audit", "--no-fund", "--ignore-scripts", "--prefer-offline"];
                run(Command::new("npm").arg("install").args(flags).current_dir(&output))?;
                // On some broken files pngjs reads a buffer that it never filled, and runs have to agree.
                vec!["node".into(), "--zero-fill-buffers".into(), output.join("adapter.js")]
            }
            Self::Go => {
                run(Command::new("go").args(["build", "-o"]).arg(&output).arg(sources.join("starters/adapter.go")))?;
                vec![output]
            }
            Self::Java => {
                run(Command::new("javac").arg("-d").arg(&output).arg(sources.join("starters/Adapter.java")))?;
                // A heap within the cap on memory, so that running out is an exception and not the end of the process.
                vec!["java".into(), "-Xmx1g".into(), "-cp".into(), output, "Adapter".into()]
            }
        };
        let text = |word: &PathBuf| word.to_str().map(String::from).context("the checkout's path is not UTF-8");
        words.iter().map(text).collect::<Result<_>>().map(Some)
    }

    fn is_installed(&self, folders: &Folders) -> Result<bool> {
        let has = |program, args: &[&str]| probe(program, args).is_some();
        Ok(match self {
            Self::Rust => has("cargo", &["--version"]),
            Self::Native(native) => native.find_header(folders)?.is_some(),
            Self::Python => has("python3", &["-c", "import ensurepip, venv"]),
            Self::Pngjs => has("node", &["--version"]) && has("npm", &["--version"]),
            Self::Go => has("go", &["version"]),
            Self::Java => has("javac", &["-version"]) && has("java", &["-version"]),
        })
    }
}

/// An adapter in C or C++.
pub struct Native {
    pub source: &'static str,
    pub header: &'static str,
    /// The name that pkg-config may know the library by.
    pub package: &'static str,
    pub library: &'static str,
}

impl Native {
    fn pkg_config(&self, query: &str) -> Vec<String> {
        probe("pkg-config", &[query, self.package]).unwrap_or_default().split_whitespace().map(String::from).collect()
    }

    fn compiler(&self) -> Command {
        let mut command = Command::new(if self.source.ends_with(".cpp") { "c++" } else { "cc" });
        // As system headers, so that warnings in the library's own code are not ours.
        for flag in self.pkg_config("--cflags-only-I") {
            command.arg(flag.replacen("-I", "-isystem", 1));
        }
        command
    }

    /// Where the compiler finds the library's header, if there is a compiler and it does.
    fn find_header(&self, folders: &Folders) -> Result<Option<PathBuf>> {
        let source = folders.target.join(format!("probe-{}", self.source));
        fs::write(&source, format!("#include <{}>\n", self.header))?;
        let Ok(dependencies) = run(self.compiler().arg("-M").arg(source)) else { return Ok(None) };
        Ok(dependencies.split_whitespace().map(PathBuf::from).find(|path| path.ends_with(self.header)))
    }

    pub fn compile(&self, folders: &Folders, flags: &[&str], output: &Path) -> Result<()> {
        let header = self.find_header(folders)?.with_context(|| format!("cannot find {}", self.header))?;
        let mut command = self.compiler();
        if let Some(version) = stb_version(&String::from_utf8_lossy(&fs::read(header)?)) {
            command.arg(format!("-DSTB_VERSION=\"{version}\""));
        }
        command.arg("-O2").args(flags).arg(folders.sources.join("c").join(self.source)).arg("-o").arg(output);
        run(command.args(self.pkg_config("--libs-only-L")).arg(self.library)).map(drop)
    }
}

/// stb_image gives its version nowhere but in the comment on its first line.
fn stb_version(header: &str) -> Option<&str> {
    header.lines().next()?.split_once("stb_image - v")?.1.split_whitespace().next()
}
