//! Linting the adapters and starters, each with its own language's tools.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use walkdir::{DirEntry, WalkDir};

use super::build::Adapter;
use super::peer::Connection;
use super::tools::{Folders, run};

/// Exact, so that a new release can't fail an unchanged tree.
const PYTHON_LINTERS: &[&str] = &["ruff==0.17.8", "mypy==2.5.0"];
const C_WARNINGS: &[&str] = &["-Wall", "-Wextra", "-Werror"];

/// Lints every adapter and starter. A missing toolchain is an error, so that nothing goes unchecked in silence.
pub fn lint(root: &Path) -> Result<()> {
    let folders = Folders::new(root)?;
    let scratch = folders.target.join("lint");
    std::fs::create_dir_all(&scratch)?;
    lint_c(&folders, &scratch)?;
    lint_fuzz_target_as_cpp(root, &folders, &scratch)?;
    lint_rust(&folders, &scratch)?;
    lint_python(&folders, &scratch)?;

    let tool = |program| in_sources(program, &folders);
    run(tool("go").args(["vet", "../cli/starters/adapter.go"]))?;
    let changes = run(tool("gofmt").args(["-d", "../cli/starters/adapter.go"]))?;
    ensure!(changes.is_empty(), "gofmt would change the Go starter:\n{changes}");
    run(tool("javac").args(["-Xlint:all", "-Werror", "-d"]).arg(&scratch).arg("../cli/starters/Adapter.java"))?;
    for script in scripts(&folders, "js") {
        run(tool("node").arg("--check").arg(script))?;
    }
    Ok(())
}

fn in_sources(program: impl AsRef<Path>, folders: &Folders) -> Command {
    let mut command = Command::new(program.as_ref());
    command.current_dir(&folders.sources);
    command
}

fn lint_c(folders: &Folders, scratch: &Path) -> Result<()> {
    let output = scratch.join("native");
    run(in_sources("cc", folders).args(C_WARNINGS).args(["-O2", "../cli/starters/adapter.c", "-o"]).arg(&output))?;
    for peer in super::all() {
        if let Connection::Adapter(Adapter::Native(native)) = &peer.connection {
            let compiled = native.compile(folders, C_WARNINGS, &output);
            compiled.with_context(|| format!("cannot lint the {} adapter, which needs: {}", peer.id, peer.install))?;
        }
    }
    Ok(())
}

/// Users paste the starter into C++ projects. There it compiles even without `extern "C"`, and then fails to link.
fn lint_fuzz_target_as_cpp(root: &Path, folders: &Folders, scratch: &Path) -> Result<()> {
    let object = scratch.join("fuzz_target.o");
    for mode in ["-UMUTATE_FILES", "-DMUTATE_FILES"] {
        let mut compiler = in_sources("c++", folders);
        compiler.args(C_WARNINGS).args([mode, "-I"]).arg(root.join("fuzz/c/include"));
        run(compiler.args(["-x", "c++", "-c", "../cli/starters/fuzz_target.c", "-o"]).arg(&object))?;
        let symbols = run(Command::new("nm").arg(&object))?;
        let mut hooks = symbols.split_whitespace().filter(|symbol| symbol.contains("LLVMFuzzer")).peekable();
        ensure!(hooks.peek().is_some(), "the fuzz target has no entry point");
        for hook in hooks {
            ensure!(hook.trim_start_matches('_').starts_with("LLVMFuzzer"), "as C++, the fuzz target mangles {hook}");
        }
    }
    Ok(())
}

fn lint_rust(folders: &Folders, scratch: &Path) -> Result<()> {
    let folder = folders.sources.join("rust");
    run(folders.cargo("fmt").current_dir(&folder).arg("--check"))?;
    run(folders.cargo("clippy").current_dir(&folder).args(["--locked", "--", "-D", "warnings"]))?;
    run(in_sources("rustfmt", folders).args(["--check", "../cli/starters/adapter.rs"]))?;
    for edition in ["2015", "2018", "2021", "2024"] {
        run(in_sources("clippy-driver", folders)
            .args(["../cli/starters/adapter.rs", "--edition", edition, "-D", "warnings", "-F", "unsafe_code"])
            .args(["--emit=metadata", "--out-dir"])
            .arg(scratch))?;
    }
    Ok(())
}

fn lint_python(folders: &Folders, scratch: &Path) -> Result<()> {
    let python = folders.python(&["pillow", "opencv"], PYTHON_LINTERS)?;
    let files = ["--no-cache", "--config=ruff.toml", ".", "../cli/starters"];
    run(in_sources(&python, folders).args(["-m", "ruff", "check"]).args(files))?;
    run(in_sources(&python, folders).args(["-m", "ruff", "format", "--check"]).args(files))?;
    // One at a time, because mypy refuses two modules of one name.
    for script in scripts(folders, "py") {
        run(in_sources(&python, folders).args(["-m", "mypy", "--cache-dir"]).arg(scratch).arg(script))?;
    }
    Ok(())
}

/// The files with this ending, in any adapter's folder and among the starters.
fn scripts(folders: &Folders, ending: &str) -> Vec<PathBuf> {
    let starters = WalkDir::new(folders.sources.join("../cli/starters"));
    let files =
        WalkDir::new(&folders.sources).max_depth(2).into_iter().chain(starters).flatten().map(DirEntry::into_path);
    files.filter(|path| path.extension().is_some_and(|found| found == ending)).collect()
}
