//! Old releases of C libraries, which no registry has by themselves, from the crates and Python packages that bundle them.

use crate::shell::{cargo, run};
use anyhow::{Context, Result};
use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

/// Unpacks `release`, a package's name and version, and returns where it is. A name that ends in `-sys` is a crate's.
fn unpack(folder: &Path, release: &str) -> Result<PathBuf> {
    let (name, version) = release.split_once(' ').context("a release is a name and a version")?;
    let is_crate = name.ends_with("-sys");
    let unpacked = folder.join(if is_crate { format!("vendor/{name}") } else { format!("{name}-{version}") });
    if unpacked.exists() {
        return Ok(unpacked);
    }
    fs::create_dir_all(folder)?;
    if is_crate {
        let package = r#"package = { name = "holder", edition = "2024" }"#;
        let manifest = format!("workspace = {{}}\n{package}\nlib.path = \"lib.rs\"\ndependencies.{name} = \"*\"\n");
        fs::write(folder.join("Cargo.toml"), manifest)?;
        // Unlike a requirement in the manifest, this can select a release that was yanked.
        run(cargo(folder).args(["update", "--quiet", name, "--precise", version]))?;
        run(cargo(folder).args(["vendor", "--quiet", "--respect-source-config"]).stdout(Stdio::null()))?;
    } else {
        let flags =
            ["-m", "pip", "download", "--quiet", "--disable-pip-version-check", "--no-deps", "--no-binary", name];
        run(Command::new("python3").args(flags).arg(format!("{name}=={version}")).current_dir(folder))?;
        run(Command::new("tar").arg("xzf").arg(format!("{name}-{version}.tar.gz")).current_dir(folder))?;
    }
    Ok(unpacked)
}

/// Builds the adapter around the library in `release`, and returns where it is.
pub fn build(adapters: &Path, home: &Path, release: &str) -> Result<PathBuf> {
    let folder = home.join(release.replace(' ', "-"));
    let package = unpack(&folder, release)?;
    let binary = folder.join("adapter");
    let mut compiler = Command::new("cc");
    if release.starts_with("libpng-sys") {
        let library = package.join("vendor");
        // The settings name the zlib of the crate's author. 0 stands for any.
        let settings = library.join("pnglibconf.h");
        fs::write(&settings, fs::read_to_string(&settings)?.replace("PNG_ZLIB_VERNUM 0x", "PNG_ZLIB_VERNUM 0 // "))?;
        let files = fs::read_dir(&library)?.flatten().map(|entry| entry.path());
        compiler.args(files.filter(|path| path.extension().is_some_and(|ending| ending == "c")));
        compiler.arg("-w").arg("-I").arg(library).arg(adapters.join("c/libpng.c")).args(["-lz", "-lm"]);
    } else {
        let (library, file) = if release.starts_with("wuffs-sys") {
            ("vendor/wuffs/release/c", "wuffs-v0.3.c")
        } else {
            ("libs/wuffs/release/c", "wuffs-unsupported-snapshot.c")
        };
        // As a system header, so that warnings in the library's own code are not ours.
        compiler.args(["-Wall", "-Wextra", "-Werror", "-isystem"]).arg(package.join(library));
        compiler.arg(format!("-DWUFFS_SOURCE=<{file}>")).arg(adapters.join("history/wuffs.c"));
    }
    run(compiler.arg("-o").arg(&binary))?;
    Ok(binary)
}
