//! How much of other decoders' code our suite reaches, beside PngSuite.

mod png_crate;
mod stb_image;

use crate::{replies, shell};
use anyhow::{Context, Result, ensure};
use png_crate::PngCrate;
use stb_image::StbImage;
use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

#[derive(clap::Args)]
pub struct Coverage {
    /// An existing binary, in place of a release build
    #[arg(long, value_name = "PATH")]
    pngcert: Option<PathBuf>,
}

/// Whether each place was reached, by its file and its position there, which starts with the line.
#[derive(Default)]
struct Places(BTreeMap<(String, Vec<u64>), bool>);

impl Places {
    /// A place in a generic or inlined function comes up once for each copy.
    fn add(&mut self, file: &str, position: &[u64], count: u64) {
        *self.0.entry((file.into(), position.into())).or_default() |= count > 0;
    }

    fn counts(&self) -> (usize, usize) {
        (self.0.values().filter(|&&is_reached| is_reached).count(), self.0.len())
    }

    fn cell(&self) -> String {
        let (reached, total) = self.counts();
        format!("{reached} of {total} ({:.1}%)", 100.0 * reached as f64 / total as f64)
    }

    fn missed(&self) -> String {
        let missed = self.0.iter().filter(|(_, is_reached)| !**is_reached);
        missed.map(|((file, position), _)| format!("{file}:{}\n", position[0])).collect()
    }
}

/// The lines that each folder's files reach in the decoding code of the `png` crate, and how many there are.
pub fn png_crate_lines(root: &Path, folders: &[PathBuf]) -> Result<Vec<(usize, usize)>> {
    let png = PngCrate::build(root, &home(root)?)?;
    folders.iter().map(|folder| Ok(png.measure(&replies::files(folder)?)?[0].counts())).collect()
}

impl Coverage {
    pub fn execute(self, root: &Path) -> Result<()> {
        let (home, suite) = (home(root)?, tempfile::tempdir()?);
        let pngcert = self.pngcert.map_or_else(|| shell::release_binary(root), Ok)?;
        output(Command::new(pngcert).arg("generate").arg(suite.path()))?;
        let (png, stb) = (PngCrate::build(root, &home)?, StbImage::build(root, &home)?);
        let measure = |files: Vec<PathBuf>| -> Result<Vec<Places>> {
            Ok(png.measure(&files)?.into_iter().chain(stb.measure(&files)?).collect())
        };
        let ours = measure(replies::png_files(suite.path())?)?;
        let theirs = replies::pngsuite()?.map(measure).transpose()?;

        println!("| Decoding code | Unit | pngcert | PngSuite |\n|---|---|---|---|");
        let (png, stb) = (png_crate::name(), stb.name);
        let rows =
            [("png", &png, "lines"), ("png", &png, "regions"), ("stb", &stb, "lines"), ("stb", &stb, "branches")];
        for (index, (id, name, unit)) in rows.into_iter().enumerate() {
            let theirs = theirs.as_ref().map_or("set PNGSUITE_DIR".into(), |theirs| theirs[index].cell());
            println!("| {name} | {unit} | {} | {theirs} |", ours[index].cell());
            fs::write(home.join(format!("missed-{id}-{unit}.txt")), ours[index].missed())?;
        }
        println!("\nWhat our suite misses is listed in target/coverage/missed-*.txt.");
        Ok(())
    }
}

fn home(root: &Path) -> Result<PathBuf> {
    let home = std::path::absolute(root)?.join("target/coverage");
    fs::create_dir_all(&home)?;
    Ok(home)
}

/// What a command that has to succeed prints.
fn output(command: &mut Command) -> Result<String> {
    let output = command.stdin(Stdio::null()).output().with_context(|| format!("can't start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}
