//! `compare` beside decoding both sides, on the folders given; and `repair` beside `check` as its input grows tenfold.

mod common;

use common::{files_in, race};
use pngcert_codec::{Choice, Edition, Reader, RepairOptions, Trust};
use pngcert_forge::{Chunk, Format, Plan, chunks};
use std::{env, fs, hint::black_box, io::Cursor, path::Path, process::Command};

/// With this and a file as its arguments, the benchmark repairs the file and prints its own peak memory.
const AS_CHILD: &str = "--peak-memory";

/// The pixels alone, with the palette applied and other filters, so that `compare` has no shortcut for the file's bytes.
fn rewritten(file: &[u8]) -> Option<Vec<u8>> {
    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut pixels).ok()?;
    let mut copy = Vec::new();
    let mut encoder = png::Encoder::new(&mut copy, frame.width, frame.height);
    encoder.set_color(frame.color_type);
    encoder.set_depth(frame.bit_depth);
    encoder.write_header().ok()?.write_image_data(&pixels).ok()?;
    Some(copy)
}

fn measure_compare(folder: &Path) {
    let scratch = tempfile::tempdir().unwrap();
    let sides = ["before", "after"].map(|side| scratch.path().join(side));
    sides.iter().for_each(|side| fs::create_dir(side).unwrap());
    for (index, path) in files_in(folder).iter().enumerate() {
        let (name, file) = (format!("{index}.png"), fs::read(path).unwrap());
        fs::write(sides[1].join(&name), rewritten(&file).unwrap()).unwrap();
        fs::write(sides[0].join(&name), file).unwrap();
    }
    let files = files_in(scratch.path());
    let compare = |jobs: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pngcert"));
        command.args(["compare", "--strips", "--allow", "editor.animation-kept", "--jobs", jobs]);
        let output = command.args(&sides).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    };
    let mut reader = Reader::new(Edition::Third);
    let [decoding, one, two] = race([
        &mut || files.iter().for_each(|path| drop(black_box(reader.decode(&fs::read(path).unwrap()[..])))),
        &mut || compare("1"),
        &mut || compare("2"),
    ]);
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    println!("| {name} | {} | {decoding:.2} s | {:.2} | {:.2} |", files.len() / 2, one / decoding, two / decoding);
}

/// Its stream holds a row too many, so it has to be compressed anew.
fn with_surplus_row(scale: usize) -> Vec<u8> {
    let rows = 300 * scale;
    Plan::noise(Format::RGB8, 1000, rows + 1).file().patched(b"IHDR", 4, &(rows as u32).to_be_bytes()).bytes()
}

fn with_faulty_texts(scale: usize) -> Vec<u8> {
    let texts = vec![chunks::text(b" Title", b"A keyword starts with a space."); 20_000 * scale];
    Plan::noise(Format::RGB8, 8, 8).file().changed(|file| drop(file.chunks.splice(1..1, texts))).bytes()
}

/// Each length reaches a third of the way through the file.
fn with_wrong_lengths(scale: usize) -> Vec<u8> {
    let count = 16_000 * scale;
    let chunks = vec![Chunk { length: Some(7 * count as u32), ..Chunk::new(b"abCd", [1; 8]) }; count];
    Plan::noise(Format::RGB8, 8, 8).file().changed(|file| drop(file.chunks.splice(1..1, chunks))).bytes()
}

fn repair(file: &[u8]) {
    let options = RepairOptions::default().with(Choice::Trust(Trust::Header));
    assert!(!pngcert_codec::repair_with(file, options).unwrap().changes.is_empty());
}

fn measure_repair(name: &str, file: &[u8]) {
    let mut reader = Reader::new(Edition::Third);
    let [checking, repairing] = race([&mut || drop(black_box(reader.check(file))), &mut || repair(file)]);
    let copy = tempfile::NamedTempFile::new().unwrap();
    fs::write(&copy, file).unwrap();
    let peak = Command::new(env::current_exe().unwrap()).arg(AS_CHILD).arg(copy.path()).output().unwrap().stdout;
    let (megabytes, peak) = (file.len() as f64 / 1e6, String::from_utf8_lossy(&peak));
    println!("| {name} | {megabytes:.1} | {repairing:.3} s | {:.1} | {} |", repairing / checking, peak.trim());
}

fn main() {
    let arguments: Vec<_> = env::args_os().skip(1).filter(|argument| argument != "--bench").collect();
    if arguments.first().is_some_and(|first| first == AS_CHILD) {
        repair(&fs::read(&arguments[1]).unwrap());
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        return println!("{}", status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown"));
    }
    println!("| Files of | Pairs | Decoding both sides | `compare` time over that, 1 thread | 2 threads |");
    println!("|---|--:|--:|--:|--:|");
    arguments.iter().for_each(|folder| measure_compare(Path::new(folder)));

    println!("\n| File | MB | `repair` | Time over `check` | Peak memory |");
    println!("|---|--:|--:|--:|--:|");
    for scale in [1, 10] {
        measure_repair("A row too many", &with_surplus_row(scale));
    }
    for scale in [1, 10] {
        measure_repair("Many faulty keywords", &with_faulty_texts(scale));
    }
    for scale in [1, 10] {
        measure_repair("Many wrong lengths", &with_wrong_lengths(scale));
    }
}
