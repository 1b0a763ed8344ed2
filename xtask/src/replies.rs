//! Hands an adapter files that are no cases, and so can't go through `pngcert run`.

use anyhow::{Context, Result};
use std::{
    fs,
    io::{Seek, Write},
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

/// The files under a folder, in a fixed order.
pub fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries: Result<Vec<_>, _> = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().collect();
    Ok(entries?.into_iter().filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path()).collect())
}

pub fn png_files(folder: &Path) -> Result<Vec<PathBuf>> {
    Ok(files(folder)?.into_iter().filter(|file| file.extension().is_some_and(|end| end == "png")).collect())
}

/// PngSuite's files, if `PNGSUITE_DIR` says where they are.
pub fn pngsuite() -> Result<Option<Vec<PathBuf>>> {
    std::env::var_os("PNGSUITE_DIR").map(|folder| png_files(folder.as_ref())).transpose()
}

/// The reply to each file, without free text. It is empty where the adapter died, and the other files still get theirs.
pub fn collect(adapter: &mut Command, files: &[PathBuf]) -> Result<Vec<Vec<u8>>> {
    let mut input = tempfile::tempfile()?;
    for file in files {
        let bytes = fs::read(file).with_context(|| format!("can't read {}", file.display()))?;
        writeln!(input, "decode {} meta=1 timing=1 subframes=1", bytes.len())?;
        input.write_all(&bytes)?;
    }
    input.rewind()?;
    let output =
        adapter.stdin(input).stderr(Stdio::null()).output().with_context(|| format!("can't start {adapter:?}"))?;
    if output.status.success() {
        return Ok(split(&output.stdout));
    }
    if files.len() <= 1 {
        return Ok(vec![Vec::new(); files.len()]);
    }
    // Halve the list until the file that it died on stands alone.
    let (first, second) = files.split_at(files.len() / 2);
    Ok([collect(adapter, first)?, collect(adapter, second)?].concat())
}

fn split(mut output: &[u8]) -> Vec<Vec<u8>> {
    let mut replies = Vec::new();
    let mut reply = Vec::new();
    while let Some(end) = output.iter().position(|&byte| byte == b'\n') {
        let line = String::from_utf8_lossy(&output[..end]);
        let words: Vec<_> = line.split(' ').collect();
        let number = |word: &str| word.parse().unwrap_or(0);
        let raw: usize = match words[..] {
            ["image" | "frame" | "subframe", width, height, depth, ..] => {
                number(width) * number(height) * number(depth) / 2
            }
            ["meta", .., last] => last.strip_prefix("bytes=").map_or(0, number),
            _ => 0,
        };
        let (item, rest) = output.split_at(output.len().min(end + 1 + raw));
        match words[0] {
            "ready" => reply.clear(),
            "warning" => reply.extend(b"warning"),
            "ok" | "error" | "limit" => replies.push([std::mem::take(&mut reply), words[0].into()].concat()),
            _ => reply.extend(item),
        }
        output = rest;
    }
    replies
}

#[cfg(test)]
mod tests {
    #[test]
    fn pixels_are_not_taken_for_lines_and_free_text_is_dropped() {
        let replies = super::split(b"pngcert 1\nready\nimage 1 1 8\n\nok\nok\nwarning odd\nerror bad CRC\n");
        assert_eq!(replies, [&b"image 1 1 8\n\nok\nok"[..], b"warningerror"]);
    }
}
