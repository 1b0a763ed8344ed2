//! `check` on files as people have them.

use crate::common::{Desk, base, case, check, column};
use pngcert_codec::{Edition, Reader};
use pngcert_forge::{Chunk, Format, Plan, chunks::*};
use serde_json::json;

#[test]
fn a_finding_has_its_rule_offset_chunk_and_values() {
    let desk = Desk::new();
    let line = desk.write("a.png", case("time/second-range/61")).run("check a.png --format json").exits(1).json();
    let finding = json!({"rule": "time.second-range", "severity": "error", "offset": 47, "chunk": "tIME", "message": "second is 61; allowed: 0 to 60", "repeats": 0});
    assert_eq!(line, json!({"format": 1, "path": "a.png", "valid": false, "success": false, "findings": [finding]}));
    desk.run("check a.png -v")
        .exits(1)
        .prints("33  tIME  7 bytes, year 2016, month 10, day 28, hour 22, minute 57, second 61")
        .prints("IEND");
    for format in ["junit", "markdown", "html"] {
        desk.run(&format!("check a.png --format {format}")).exits(1).prints("second is 61");
    }
    assert_eq!(
        desk.write("b.png", case("basic/rgb8")).run("check b.png").exits(0).out,
        "b.png: 41x37, 8-bit RGB, not interlaced\n1 file: 1 valid, 0 invalid\n"
    );
}

#[test]
fn every_problem_is_found_in_one_pass_with_no_cascade() {
    let many = base()
        .with(time([2001, 13, 1, 24, 0, 0]))
        .with(text(b"Title", b"A"))
        .edit(b"tEXt", |chunk| chunk.crc_flips = 1)
        .after(b"IDAT", gama(45455));
    let line = check(many.changed(|file| file.trailer = vec![1]).bytes(), "--format json").exits(1).json();
    let rules = ["time.month-range", "time.hour-range", "chunk.crc", "gama.order", "iend.last"];
    assert_eq!(column(&line["findings"], "rule"), rules);
    // One damaged byte anywhere in a type or in data is one finding.
    let whole = case("chunk/crc/intact");
    let mut reader = Reader::new(Edition::Third);
    let mut chunks = Vec::new();
    reader.inspect(whole, |chunk| chunks.push((chunk.offset as usize, chunk.length as usize))).unwrap();
    for offset in chunks[..chunks.len() - 1].iter().flat_map(|(start, length)| start + 4..start + 12 + length) {
        let mut damaged = whole.to_vec();
        damaged[offset] ^= 0x04;
        let rules = reader.check(&damaged[..]).unwrap().findings.into_iter().map(|finding| finding.rule.id());
        assert_eq!(rules.filter(|&id| id != "chunk.unknown").collect::<Vec<_>>(), ["chunk.crc"], "byte {offset}");
    }
}

#[test]
fn each_thing_that_ordinary_files_carry_is_named() {
    let (png, with) = (base().bytes(), |kind| base().with(Chunk::new(kind, [0; 28])).bytes());
    let replaced = |from: &[u8], to: &[u8]| {
        let lines = png.split(|&byte| byte == b'\n').map(|line| line.strip_suffix(from).unwrap_or(line));
        lines.collect::<Vec<_>>().join(to)
    };
    for (file, name, code) in [
        (case("signature/cgbi/first").to_vec(), "Apple's CgBI", 1),
        (case("idot/offsets/two-halves").to_vec(), "Apple's index", 0),
        (with(b"mkBF"), "Fireworks", 0),
        (with(b"npTc"), "nine-patch", 0),
        (with(b"vpAg"), "ImageMagick", 0),
        (with(b"caBX"), "C2PA", 0),
        (case("iccp/photoshop-srgb/alike").to_vec(), "Photoshop", 0),
        (case("itxt/xmp/packet").to_vec(), "XMP", 0),
        (case("exif/order/after-idat").to_vec(), "valid before the Third Edition", 1),
        (case("iend/last/png").to_vec(), "data after IEND", 1),
        (case("time/epoch/first-day").to_vec(), "1970", 0),
        (b"\xff\xd8\xff\xe0\0\x10JFIF".to_vec(), "JPEG", 1),
        (b"GIF89a".to_vec(), "GIF", 1),
        (b"RIFF\0\0\0\0WEBPVP8 ".to_vec(), "WebP", 1),
        (case("signature/mng").to_vec(), "MNG", 1),
        (b"\n<!DOCTYPE HTML><title>404</title>".to_vec(), "HTML page", 1),
        (b"version https://git-lfs.github.com/spec/v1\n".to_vec(), "Git LFS pointer", 1),
        (replaced(b"\r", b"\n"), "CR LF to LF", 1),
        (replaced(b"", b"\r\n"), "LF to CR LF", 1),
        (Vec::new(), "empty file", 1),
    ] {
        let ran = check(file, "--strict").exits(code).prints(name);
        assert_eq!(ran.out.matches(" at byte ").count(), 1, "{}", ran.out);
    }
}

#[test]
fn a_message_starts_with_what_it_means() {
    let old = Plan::noise(Format::RGB8, 40, 40).file().bytes();
    let after = |trailer: &[u8]| [&base().bytes(), trailer].concat();
    let negative = chrm([31270, 32900, 73470, 26530, 0, 100_000, 10, (1 << 32) - 7700]);
    for (file, meaning) in [
        (base().with(negative).bytes(), "blue y is -0.077, and only the next edition's draft allows"),
        (case("deflate/incomplete-code/idat-literals").to_vec(), "zlib, and so most decoders, refuse this image data"),
        (base().with(Chunk::new(b"eXIf", [])).bytes(), "the Exif data can't be read: the chunk is empty"),
        (case("deflate/block-type/ztxt-3").to_vec(), "the compressed text is damaged"),
        (after(&[0; 500]), "the file ends in padding: 500 bytes"),
        (after(b"PK\x03\x04 and so on"), "another file is appended"),
        (after(&old), "another file is appended"),
        (after(&old[base().bytes().len()..]), "this may leak what was cropped away"),
    ] {
        check(file, "").prints(&format!(": {meaning}"));
    }
}

#[test]
fn repair_is_suggested_only_where_it_may_help() {
    for id in ["chunk/crc/ihdr", "iend/required/after-idat", "exif/order/after-idat", "chunk/complete/idat-crc"] {
        check(case(id), "").exits(1).prints("a.png: hint: `pngcert repair`");
    }
    for id in ["chunk/complete/idat-data", "iend/required/after-ihdr", "ihdr/once/larger", "text/newline/crlf"] {
        assert!(!check(case(id), "--strict").exits(1).out.contains("repair"), "{id}");
    }
}

#[test]
fn rules_can_be_allowed_and_denied_without_changing_validity() {
    let desk = Desk::new();
    desk.write("error.png", case("exif/order/after-idat"))
        .write("warning.png", case("text/newline/crlf"))
        .write("note.png", case("itxt/xmp/packet"));
    let line = desk.run("check error.png --allow exif.order --format json").exits(0).json();
    assert_eq!([&line["valid"], &line["success"], &line["findings"]], [&json!(false), &json!(true), &json!([])]);
    desk.run("check error.png --edition 2").exits(0);
    desk.run("check warning.png").exits(0).prints("warning");
    desk.run("check warning.png --strict").exits(1);
    desk.run("check warning.png --strict --allow 'text.*'").exits(0);
    desk.run("check note.png warning.png").exits(0).prints("1 note (--notes");
    desk.run("check note.png --deny itxt").exits(1).prints("valid but denied");
    desk.run("check note.png --deny itxt.xnp").exits(2).complains("did you mean itxt.xmp?");
}

#[test]
fn paths_come_in_order_and_a_bad_one_stops_nothing() {
    let desk = Desk::new();
    ["d/b.PNG", "d/a/z.ApNg", "d/c.txt", "plain"].iter().for_each(|name| _ = desk.write(name, case("basic/rgb8")));
    let ran = desk.pipe(case("chunk/crc/ihdr"), "check --format json --jobs 4 plain missing.png d -");
    let lines = ran.exits(2).complains("missing.png: can't read it").json_lines();
    let verdicts: Vec<_> = lines
        .iter()
        .map(|line| format!("{} {}", line["path"].as_str().unwrap().replace('\\', "/"), line["valid"]))
        .collect();
    assert_eq!(verdicts, ["plain true", "missing.png null", "d/a/z.ApNg true", "d/b.PNG true", "- false"]);
    desk.write("none/c.txt", "").run("check none").exits(2).complains("no .png");
}

#[cfg(target_os = "linux")]
#[test]
fn odd_names_links_and_pipes() {
    use std::{
        ffi::OsStr,
        os::unix::{ffi::OsStrExt, fs::symlink},
    };
    let desk = Desk::new();
    desk.write(OsStr::from_bytes(b"d/\xff\x1b[2J.png"), base().with(text(b"\x1b[2J\x9b", b"\x1b]0;x\x07")).bytes());
    for (target, link) in [("..", "d/loop"), (".", "d/folder.png"), ("self.png", "d/self.png")] {
        symlink(target, desk.path(link)).unwrap();
    }
    desk.command("mkfifo").arg("d/pipe.png").status().unwrap();
    for flags in ["-v", "--format text", "--format json", "--format junit", "--format markdown", "--format html"] {
        let ran =
            desk.run(&format!("check d {flags}")).exits(2).complains("d/self.png").prints("text.keyword-characters");
        assert!(!ran.out.contains(|c: char| c.is_control() && c != '\n'), "{flags}: {:?}", ran.out);
    }
    desk.run("check d").prints("d/\\xff\\u{1b}[2J.png").prints("2 files");
    assert_eq!(desk.run("check d --format json").json_lines()[1]["path_hex"], "642fff1b5b324a2e706e67");

    let (reader, writer) = std::os::unix::net::UnixStream::pair().unwrap();
    drop(reader);
    desk.write("a.png", "");
    let output = desk.pngcert("check a.png").stdout(std::os::fd::OwnedFd::from(writer)).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(2), Vec::new()));
}
