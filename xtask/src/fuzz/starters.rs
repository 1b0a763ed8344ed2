//! Builds the starters for a user's own fuzz target as their comments say, and runs them on the real decoders that they
//! are connected to.

use crate::shell::{cargo, host, run};
use anyhow::{Context, Result, ensure};
use clap::Args;
use pngcert::Edition;
use pngcert_suite::decoder::{seeds::write as write_seeds, suite::Suite};
use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

const STARTERS: &str = "conformance/cli/starters";

/// What `cargo fuzz build --sanitizer none` passes.
const CARGO_FUZZ_FLAGS: &str = "--cfg fuzzing -Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=4 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table \
    -Cllvm-args=-sanitizer-coverage-trace-compares -Cdebug-assertions";

/// The rules of the faults in `conformance/baselines/stb_image.txt`.
const STB_FAULTS: &str = r#""trns.high-bits", "plte.index-range", "ihdr.depth-for-colour","#;

#[derive(Args)]
pub struct Starters {
    /// The most inputs that each target is given
    #[arg(long, default_value = "100000")]
    runs: u64,
}

/// Where a starter is built and run.
struct Bench<'a> {
    root: &'a Path,
    folder: PathBuf,
}

impl Starters {
    /// Both decoders have faults, so each starter has to find one. With those set aside, the C one has to run on.
    pub fn execute(self, root: &Path) -> Result<()> {
        let bench = Bench { root, folder: root.join("target/fuzz/starters") };
        fs::create_dir_all(&bench.folder)?;
        bench.finds_a_fault("zune-png", &bench.build_rust()?, self.runs)?;

        // Beside this program, so that `pngcert` has the features that it was just built with.
        let packages = ["--package", "pngcert-fuzz-c", "--package", "xtask"];
        run(cargo(root).args(["build", "--quiet", "--lib", "--target-dir", "target"]).args(packages))?;
        bench.finds_a_fault("stb_image", &bench.build_c("plain", &[])?, self.runs)?;
        let patient = bench.build_c("patient", &[&format!("-DKNOWN_FAULTS={STB_FAULTS}")])?;
        bench.finds_nothing("stb_image, past its known faults", &patient, &["-runs=1000"])?;

        write_seeds(&Suite::new(Edition::Third), &bench.folder)?;
        let mutating = bench.build_c("mutating", &["-DMUTATE_FILES"])?;
        bench.finds_nothing("stb_image, with the mutator", &mutating, &["-runs=1000", "-dict=png.dict"])
    }
}

impl Bench<'_> {
    fn build_rust(&self) -> Result<PathBuf> {
        let source = self.root.join(STARTERS).join("fuzz_target.rs");
        run(Command::new("rustfmt").args(["--check", "--edition", "2021"]).arg(&source))?;
        let pngcert = self.root.join("conformance");
        let manifest = format!(
            "[package]\nname = 'starter'\nedition = '2021'\n[workspace]\n[[bin]]\nname = 'starter'\npath = {source:?}\n\
             [dependencies]\nlibfuzzer-sys = '0.4'\nzune-png = '=0.5.2'\n\
             pngcert = {{ path = {pngcert:?}, default-features = false }}\n\
             [lints.rust]\nwarnings = 'deny'\n[profile.dev]\ndebug = false\n"
        );
        fs::write(self.folder.join("Cargo.toml"), manifest)?;
        fs::copy(self.root.join("Cargo.lock"), self.folder.join("Cargo.lock"))?;
        let host = host()?;
        let mut build = cargo(&self.folder);
        build.args(["build", "--quiet", "--target", &host, "--target-dir", "build"]);
        run(build.env("RUSTFLAGS", CARGO_FUZZ_FLAGS).env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver"))?;
        Ok(self.folder.join("build").join(host).join("debug/starter"))
    }

    fn build_c(&self, name: &str, options: &[&str]) -> Result<PathBuf> {
        let binary = self.folder.join(name);
        let mut clang = Command::new("clang");
        clang.current_dir(self.root).args(["-Wall", "-Wextra", "-Werror", "-g", "-O1", "-fsanitize=fuzzer,address"]);
        clang.args(options).args(["-I", "fuzz/c/include"]).arg(Path::new(STARTERS).join("fuzz_target.c"));
        run(clang.args(["target/debug/libpngcert_fuzz.a", "-o"]).arg(&binary))
            .context("this needs Debian's clang, libclang-rt-dev and libstb-dev")?;
        Ok(binary)
    }

    fn fuzz(&self, binary: &Path, options: &[&str]) -> Result<(Output, String)> {
        let mut command = Command::new(binary);
        command.current_dir(&self.folder).arg("-seed=1").args(options);
        let ended = command.env("PNGCERT_CASE_FILE", "case.png").env("RUST_BACKTRACE", "0").output()?;
        let said = String::from_utf8_lossy(&ended.stderr).into_owned();
        Ok((ended, said))
    }

    fn finds_a_fault(&self, decoder: &str, binary: &Path, runs: u64) -> Result<()> {
        let (ended, said) = self.fuzz(binary, &[&format!("-runs={runs}")])?;
        ensure!(!ended.status.success(), "the starter found nothing in {decoder}:\n{said}");
        let account = said.lines().skip_while(|line| !line.starts_with("pngcert: "));
        let account: Vec<_> = account.take(5).map(|line| line.escape_debug().to_string()).collect();
        ensure!(!account.is_empty(), "the starter ended on {decoder} without a verdict:\n{said}");
        println!("{decoder}: {}", account.join("\n"));
        Ok(())
    }

    fn finds_nothing(&self, what: &str, binary: &Path, options: &[&str]) -> Result<()> {
        let (ended, said) = self.fuzz(binary, options)?;
        ensure!(ended.status.success(), "{what}: the starter ended with {}:\n{said}", ended.status);
        println!("{what}: no find");
        Ok(())
    }
}
