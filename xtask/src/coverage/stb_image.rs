//! The PNG and zlib code of the installed stb_image behind the scoreboard's adapter, measured with gcov.

use super::places::Places;
use crate::{replies, shell::output};
use anyhow::{Context, Result};
use serde_json::Value;
use std::{
    fs,
    ops::Range,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

const HEADER: &str = "stb_image.h";

pub struct StbImage {
    pub name: String,
    folder: PathBuf,
    /// From the start of the zlib section to the end of the PNG section, which follows it.
    lines: Range<u64>,
}

impl StbImage {
    pub fn build(root: &Path, home: &Path) -> Result<Self> {
        let folder = home.join("stb_image");
        fs::create_dir_all(&folder)?;
        let flags = output(Command::new("pkg-config").args(["--cflags", "stb"]))
            .context("stb_image needs: apt-get install gcc pkg-config libstb-dev")?;
        let gcc = || {
            let mut command = Command::new("gcc");
            command.current_dir(&folder).arg("--coverage");
            command
        };
        let source = root.join("conformance/adapters/c/stb_image.c");
        output(gcc().args(flags.split_whitespace()).args(["-MD", "-c"]).arg(source))?;
        output(gcc().args(["stb_image.o", "-lm", "-o", "adapter"]))?;

        let included = fs::read_to_string(folder.join("stb_image.d"))?;
        let header = included.split_whitespace().find(|path| path.ends_with(HEADER)).context("no stb_image.h")?;
        let header = String::from_utf8_lossy(&fs::read(header)?).into_owned();
        let line_of = |start: &str| {
            let found = (1..).zip(header.lines()).find(|(_, line)| line.starts_with(start));
            found.map(|(number, _)| number).with_context(|| format!("no line of {HEADER} starts with {start}"))
        };
        let lines = line_of("#ifndef STBI_NO_ZLIB")?..line_of("// Microsoft/Windows BMP")?;
        let version = header.split_once(" - v").and_then(|(_, rest)| rest.split(' ').next()).unwrap_or("");
        Ok(Self { name: format!("stb_image {version}"), folder, lines })
    }

    /// Lines, then branches.
    pub fn measure(&self, files: &[PathBuf]) -> Result<[Places; 2]> {
        // Counts would add to those of the last measurement.
        fs::write(self.folder.join("stb_image.gcda"), "")?;
        replies::collect(Command::new(self.folder.join("adapter")).stdout(Stdio::null()), files)?;
        let arguments = ["--json-format", "--stdout", "--branch-probabilities", "stb_image.o"];
        let report: Value =
            serde_json::from_str(&output(Command::new("gcov").current_dir(&self.folder).args(arguments))?)?;
        let header = items(&report["files"]).filter(|file| file["file"].as_str().unwrap_or("").ends_with(HEADER));
        let mut lines = Places::default();
        let mut branches = Places::default();
        let count = |item: &Value| item["count"].as_u64().unwrap_or(0);
        for line in header.flat_map(|file| items(&file["lines"])) {
            let Some(number) = line["line_number"].as_u64().filter(|number| self.lines.contains(number)) else {
                continue;
            };
            lines.add(HEADER, &[number], count(line));
            for (index, branch) in (0..).zip(items(&line["branches"])) {
                branches.add(HEADER, &[number, index], count(branch));
            }
        }
        Ok([lines, branches])
    }
}

fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}
