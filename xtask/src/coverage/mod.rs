//! How much of other decoders' code our suite reaches, beside PngSuite.

mod places;
mod png_crate;
mod stb_image;

use crate::replies;
use anyhow::Result;
use places::Places;
use png_crate::PngCrate;
use pngcert::Edition;
use pngcert_suite::decoder::suite::{Suite, folder};
use stb_image::StbImage;
use std::{
    fs,
    path::{Path, PathBuf},
};

/// The lines that a folder's files reach in the decoding code of the `png` crate, and how many there are.
pub fn png_crate_lines(root: &Path, folder: &Path) -> Result<(usize, usize)> {
    let png = PngCrate::build(root, &home(root)?)?;
    Ok(png.measure(&replies::files(folder)?)?[0].counts())
}

pub fn compare(root: &Path) -> Result<()> {
    let home = home(root)?;
    let suite = tempfile::tempdir()?;
    folder::write(&Suite::new(Edition::Third), suite.path())?;
    let png = PngCrate::build(root, &home)?;
    let stb = StbImage::build(root, &home)?;
    let measure = |files: Vec<PathBuf>| -> Result<Vec<Places>> {
        Ok(png.measure(&files)?.into_iter().chain(stb.measure(&files)?).collect())
    };
    let ours = measure(replies::png_files(suite.path())?)?;
    let theirs = replies::pngsuite()?.map(measure).transpose()?;

    println!("| Decoding code | Unit | pngcert | PngSuite |\n|---|---|---|---|");
    let png = png_crate::name();
    let stb = stb.name;
    let rows = [("png", &png, "lines"), ("png", &png, "regions"), ("stb", &stb, "lines"), ("stb", &stb, "branches")];
    for (index, (id, name, unit)) in rows.into_iter().enumerate() {
        let theirs = theirs.as_ref().map_or("set PNGSUITE_DIR".into(), |theirs| theirs[index].cell());
        println!("| {name} | {unit} | {} | {theirs} |", ours[index].cell());
        fs::write(home.join(format!("missed-{id}-{unit}.txt")), ours[index].missed())?;
    }
    println!("\nWhat our suite misses is listed in target/coverage/missed-*.txt.");
    Ok(())
}

fn home(root: &Path) -> Result<PathBuf> {
    let home = root.join("target/coverage");
    fs::create_dir_all(&home)?;
    Ok(home)
}
