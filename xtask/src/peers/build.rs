//! Building the adapters.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::tools::{Folders, probe, run};

pub enum Adapter {
    Rust,
    Native(Native),
    /// A script, with a `requirements.txt` beside it.
    Python(&'static str),
    /// A script, with a `package.json` beside it.
    Node(&'static str),
    /// The starter, which already calls the standard library.
    Go,
    /// The same, with the compiler in this Python package.
    PackagedGo(&'static str),
    /// Its starter too calls the standard library.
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
        let build_go = |compiler: PathBuf| {
            let source = sources.join("../cli/starters/adapter.go");
            run(Command::new(compiler).args(["build", "-o"]).arg(&output).arg(source)).map(|_| vec![output.clone()])
        };
        let words: Vec<PathBuf> = match self {
            Self::Rust => {
                run(folders.cargo("build").args(["--release", "--locked", "--bin", id]))?;
                vec![target.join("rust/release").join(id)]
            }
            Self::Native(native) => {
                native.compile(folders, &[], &output)?;
                vec![output]
            }
            Self::Python(script) => {
                // -B keeps compiled modules out of the sources.
                vec![folders.python(&[folder_of(script)], &[])?, "-B".into(), sources.join(script)]
            }
            Self::Node(script) => {
                // Node looks for packages beside the script.
                let output = target.join(folder_of(script));
                fs::create_dir_all(&output)?;
                for file in fs::read_dir(sources.join(folder_of(script)))? {
                    let file = file?;
                    fs::copy(file.path(), output.join(file.file_name()))?;
                }
                let flags = ["--no-audit", "--no-fund", "--ignore-scripts", "--prefer-offline"];
                run(Command::new("npm").arg("install").args(flags).current_dir(&output))?;
                // On some broken files pngjs reads a buffer that it never filled, and runs have to agree.
                vec!["node".into(), "--zero-fill-buffers".into(), target.join(script)]
            }
            Self::Go => build_go("go".into())?,
            Self::PackagedGo(package) => build_go(folders.python(&[], &[package])?.with_file_name("go"))?,
            Self::Java => {
                run(Command::new("javac").arg("-d").arg(&output).arg(sources.join("../cli/starters/Adapter.java")))?;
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
            Self::Python(_) | Self::PackagedGo(_) => has("python3", &["-c", "import ensurepip, venv"]),
            Self::Node(_) => has("node", &["--version"]) && has("npm", &["--version"]),
            Self::Go => has("go", &["version"]),
            Self::Java => has("javac", &["-version"]) && has("java", &["-version"]),
        })
    }
}

fn folder_of(script: &str) -> &str {
    script.rsplit_once('/').map_or("", |(folder, _)| folder)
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
        run(command.args(self.pkg_config("--libs")).arg(self.library)).map(drop)
    }
}

/// An stb library gives its version nowhere but in the comment on its first line.
fn stb_version(header: &str) -> Option<&str> {
    header.lines().next()?.strip_prefix("/* stb_")?.split_once(" - v")?.1.split_whitespace().next()
}
