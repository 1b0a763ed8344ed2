//! `check` beside pngcheck and a bare inflate, and `decode` beside the `png` crate, on the folders given.

mod common;

use common::{files_in, race};
use pngcert::{Decoder, Edition, Request};
use pngcert_codec::Reader;
use pngcert_suite::decoder::PngCrate;
use std::{
    fs,
    hint::black_box,
    io::Cursor,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

fn command(program: &str, arguments: &[&str], files: &[PathBuf]) {
    for batch in files.chunks(8000) {
        let status = Command::new(program).args(arguments).args(batch).stdout(Stdio::null()).status();
        status.unwrap_or_else(|error| panic!("can't start {program} (apt-get install pngcheck): {error}"));
    }
}

/// The least that any validator has to do: read each file and inflate its image data.
fn bare_inflate(files: &[PathBuf]) {
    let (mut inflate, mut output) = (zlib_rs::Inflate::new(true, 15), vec![0; 1 << 18]);
    for file in files.iter().map(|path| fs::read(path).unwrap()) {
        inflate.reset(true);
        let mut rest = file.get(8..).unwrap_or_default();
        while let Some((mut data, kind)) = rest
            .first_chunk()
            .and_then(|&length| rest.get(8..8 + u32::from_be_bytes(length) as usize))
            .zip(rest.get(4..8))
        {
            rest = rest.get(12 + data.len()..).unwrap_or_default();
            if kind != b"IDAT" {
                continue;
            }
            loop {
                let (read, written) = (inflate.total_in(), inflate.total_out());
                let status = inflate.decompress(data, &mut output, zlib_rs::InflateFlush::NoFlush);
                data = &data[(inflate.total_in() - read) as usize..];
                if status != Ok(zlib_rs::Status::Ok) || inflate.total_out() - written < output.len() as u64 {
                    break;
                }
            }
        }
    }
}

/// With the crate's own expansion to an alpha channel, which leaves grey as grey: a little less than we do.
fn png_crate(file: &[u8]) -> Option<Vec<u8>> {
    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    reader.next_frame(&mut pixels).ok().map(|_| pixels)
}

fn measure(folder: &Path) {
    let files = files_in(folder);
    let contents: Vec<_> = files.iter().map(|path| fs::read(path).unwrap()).collect();
    let (pngcert, mut reader) = (env!("CARGO_BIN_EXE_pngcert"), Reader::new(Edition::Third));
    let differs =
        |file: &&Vec<u8>| reader.decode(&file[..]).unwrap().image != PngCrate.decode(file, &Request::default()).image;
    let disagreements = contents.iter().filter(differs).count();
    let [pngcheck, one, two, bare, ours, theirs] = race([
        &mut || command("pngcheck", &["-q"], &files),
        &mut || command(pngcert, &["check", "--jobs", "1"], &files),
        &mut || command(pngcert, &["check", "--jobs", "2"], &files),
        &mut || bare_inflate(&files),
        &mut || contents.iter().for_each(|file| drop(black_box(reader.decode(&file[..])))),
        &mut || contents.iter().for_each(|file| drop(black_box(png_crate(file)))),
    ]);
    let (name, megabytes) = (
        folder.file_name().unwrap_or_default().to_string_lossy(),
        contents.iter().map(Vec::len).sum::<usize>() as f64 / 1e6,
    );
    let checking = format!("{pngcheck:.2} s | {:.1} | {:.1} | {:.2}", pngcheck / one, pngcheck / two, one / bare);
    println!("| {name} | {} | {megabytes:.0} | {checking} | {:.2} | {disagreements} |", files.len(), ours / theirs);
}

fn main() {
    println!(
        "| Files of | Count | MB | pngcheck | Times as fast, 1 thread | 2 threads | Time over bare inflate | `decode` time over `png` | Pixels differ |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    std::env::args_os().skip(1).filter(|argument| argument != "--bench").for_each(|folder| measure(Path::new(&folder)));
}
