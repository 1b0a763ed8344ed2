//! `check` as pngcheck's users call it, and every chunk as JSON.

use crate::common::{Desk, SUITE, base, case, check};
use pngcert_codec::ChunkType;
use pngcert_forge::{Chunk, Format, Picture, Plan, chunks::*, icc};
use pngcert_support::text::hex;
use serde_json::{Value, json};

fn with_texts() -> Vec<u8> {
    base()
        .with(text(b"Author", b"Ren\xe9\nsecond line"))
        .with(ztxt(b"Comment", &[&b"\x1b[2J\x9b"[..], &[b'z'; 300]].concat()))
        .with(itxt(b"Title", 1, "ja", "題".as_bytes(), "日本\u{202e}".as_bytes()))
        .bytes()
}

fn chunk_of(line: &Value, kind: &str) -> Value {
    line["chunks"].as_array().unwrap().iter().find(|chunk| chunk["type"] == kind).unwrap().clone()
}

#[test]
fn quiet_prints_only_what_fails() {
    let desk = Desk::new();
    desk.write("good.png", case("text/newline/crlf")).write("bad.png", case("chunk/crc/ihdr"));
    assert_eq!(desk.run("check -q good.png").exits(0).out, "");
    assert_eq!(desk.run("check -q -q good.png bad.png").exits(1).prints("bad.png: error").out.lines().count(), 1);
    desk.run("check -q --strict good.png").exits(1).prints("text.newline");
}

#[test]
fn text_is_whole_and_in_its_own_characters() {
    let desk = Desk::new();
    desk.write("a.png", with_texts());
    let long = format!("\\u{{1b}}[2J\\u{{9b}}{}", "z".repeat(300));
    let ran = desk.run("check -qt a.png").exits(0).prints("  Author:\n    René\n    second line\n").prints(&long);
    assert!(!ran.prints("  Title (ja, 題):\n    日本\\u{202e}\n").out.contains("valid"));
    desk.run("check -v a.png").prints("keyword \"Author\", text \"René\\nsecond line\"").prints(&long);
    assert!(desk.run("check -7v a.png").prints("Ren\\u{e9}").prints("\\u{65e5}").out.is_ascii());
}

#[test]
fn palettes_and_filters_are_listed() {
    let desk = Desk::new();
    let indexed = Plan::from(Picture::noise(Format::INDEX8, 4, 4, 0).with_entries(2)).file();
    let indexed = indexed.patched(b"PLTE", 3, &[1, 2, 254]).with(Chunk::new(b"tRNS", [128])).with(hist(&[7, 900]));
    check(indexed.with(splt(b"Few", 8, &[77])).bytes(), "-pq")
        .exits(0)
        .prints("1: (  1,  2,254) = (0x01,0x02,0xfe)")
        .prints("0: 128 = 0x80")
        .prints("1:   900")
        .prints("frequency 77");
    desk.write("b.png", Plan::noise(Format::RGB8, 3, 6).filters(&[4, 0, 2]).file().bytes());
    desk.run("check -vv b.png").exits(0).prints(" 4 0 2 4 0 2\n");
    assert!(!desk.run("check -v b.png").out.contains("row filters"));
    desk.write("c.png", Plan::noise(Format::RGB8, 8, 8).filters(&[1]).interlaced(true).file().bytes());
    let filters = chunk_of(&desk.run("check -vv --format json c.png").json(), "IDAT")["filters"].clone();
    assert_eq!(filters, json!([[1], [1], [1], [1, 1], [1, 1], [1, 1, 1, 1], [1, 1, 1, 1]]));
}

#[test]
fn colour_is_forced_and_the_window_is_excused() {
    let desk = Desk::new();
    desk.write("a.png", case("zlib/window-distance/257-in-256"));
    assert!(!desk.run("check a.png").exits(1).out.contains('\x1b'));
    desk.run("check -c a.png").exits(1).prints("\x1b[");
    desk.run("check -w a.png").exits(0);
    // The rest of such a stream is still checked.
    let mut file = pngcert_codec::StoredFile::parse(&desk.read("a.png")).unwrap();
    let last = file.chunks.iter_mut().rfind(|chunk| &chunk.kind.0 == b"IDAT").unwrap();
    *last.data.last_mut().unwrap() ^= 1;
    *last = pngcert_codec::StoredChunk::new(last.kind, last.data.clone());
    desk.write("a.png", file.to_bytes()).run("check -w a.png").exits(1).prints("zlib.adler32");
}

#[test]
fn pngs_are_found_and_extracted_and_nothing_is_overwritten() {
    let desk = Desk::new();
    let [first, second] = [case("basic/rgb8"), case("time/second-range/61")];
    let blob = [b"junk", first, b"\x89PNG\r\n\x1a\n\0\0", second, b"end"].concat();
    desk.write("d/game.pak", &blob).run("check -s d").exits(1).prints("(PNG 1, from byte 4): 41x37").prints("2 files");
    assert_eq!(desk.names("d"), ["game.pak"]);
    let lines = desk.run("check -x d/game.pak --format json").exits(1).json_lines();
    assert_eq!(lines[1]["embedded"]["offset"], 14 + first.len());
    assert_eq!([desk.read("d/game-1.png"), desk.read("d/game-2.png")], [first, second]);

    std::fs::remove_file(desk.path("d/game-2.png")).unwrap();
    desk.write("d/game-1.png", "mine").run("check -qx d/game.pak").exits(2).complains("game-1.png: it exists");
    assert_eq!(desk.text("d/game-1.png"), "mine");
    assert_eq!(desk.names("d"), ["game-1.png", "game-2.png", "game.pak"]);

    desk.pipe(&blob, "check -x").exits(1);
    assert_eq!(desk.read("stdin-2.png"), second);
    desk.run("check -s d/game-1.png").exits(1).complains("found no PNG");
}

#[test]
fn one_file_is_described() {
    let desk = Desk::new();
    check(case("actl/once/once"), "").exits(0).prints("a.png: 9x7, ").prints(", 3 frames\n");
    desk.pipe(case("trns/once/once"), "check")
        .exits(0)
        .prints("-: 7x5, 8-bit indexed, 5 colours, transparency, not interlaced\n");
    desk.run("check").exits(2).complains("give a PATH");
}

#[test]
fn a_forgotten_command_is_suggested_and_globs_are_expanded() {
    let desk = Desk::new();
    for name in ["a.png", "b.png", "[b].png", "d/c.png", "d/e/f.png"] {
        desk.write(name, case("basic/rgb8"));
    }
    desk.run("a.png").exits(2).complains("pngcert check a.png");
    desk.run("-vt a.png").exits(2).complains("pngcert check -vt a.png");
    assert!(!desk.run("chekc a.png").exits(2).err.contains("comes first"));
    let paths = |glob: &str| {
        let lines = desk.run(&format!("check '{glob}' --format json")).exits(0).json_lines();
        lines.iter().map(|line| line["path"].as_str().unwrap().replace('\\', "/")).collect::<Vec<_>>()
    };
    assert_eq!(paths("?.png"), ["a.png", "b.png"]);
    assert_eq!(paths("[b].png"), ["[b].png"]);
    assert_eq!(paths("*/*.png"), ["d/c.png"]);
    assert_eq!(paths("./d/**/*.png"), ["./d/c.png", "./d/e/f.png"]);
    desk.run("check 'x*.png'").exits(2).complains("x*.png: can't read it");
}

#[test]
fn json_has_each_chunk_with_its_whole_value() {
    let desk = Desk::new();
    let ran = desk.write("a.png", with_texts()).run("check -v --format json a.png").exits(0);
    assert!(!ran.out.contains(['\x1b', '\u{9b}', '\u{202e}']));
    let line = ran.json();
    let header = json!({"width": 7, "height": 5, "bit_depth": 8, "colour_type": 2, "interlaced": false});
    assert_eq!(line["chunks"][0], json!({"type": "IHDR", "offset": 8, "length": 13, "value": header}));
    assert_eq!(chunk_of(&line, "tEXt")["value"], json!({"keyword": "Author", "text": "René\nsecond line"}));
    assert_eq!(chunk_of(&line, "zTXt")["value"]["text"], format!("\x1b[2J\u{9b}{}", "z".repeat(300)));
    assert_eq!(chunk_of(&line, "iTXt")["value"]["translated_keyword"], "題");

    // Long enough to be inflated in several pieces, which cut characters in two.
    let long = "語".repeat(200_000);
    let profile = icc::profile(false, b"CC0");
    let file = base().with(iccp(b"P", &profile)).with(Chunk::new(b"ruLe", [1; 3000]));
    let with_long = file.with(itxt(b"Title", 1, "", b"", long.as_bytes()));
    let line = check(with_long.bytes(), "-v --format json").exits(0).json();
    assert!(chunk_of(&line, "iTXt")["value"]["text"] == long);
    assert_eq!(chunk_of(&line, "iCCP")["value"]["profile_hex"], hex(&profile));
    assert_eq!(chunk_of(&line, "ruLe")["data_hex"], "01".repeat(3000));

    desk.write("a.png", file.bytes());
    let line = desk.run("check -v --format json a.png --max-buffer 2999").exits(2).complains("--max-buffer").json();
    assert_eq!(chunk_of(&line, "ruLe")["too_large"], true);
    assert_eq!(desk.run("check -v --format json none.png").exits(2).json()["chunks"], json!([]));
    desk.run("check -t --format junit a.png").exits(2).complains("--format text or json");
}

#[test]
fn listing_any_case_changes_no_finding_and_leaves_no_known_chunk_untyped() {
    let desk = Desk::new();
    let cases: Vec<_> = SUITE.cases.iter().filter(|case| case.bytes.len() < 2000 && !case.is_large).collect();
    for (index, case) in cases.iter().enumerate() {
        desk.write(format!("d/{index:05}.png"), &case.bytes);
    }
    let plain = desk.run("check d --format json").json_lines();
    let listed = desk.run("check d -vv --format json").json_lines();
    assert_eq!(listed.len(), cases.len());
    for ((plain, mut listed), case) in plain.into_iter().zip(listed).zip(cases) {
        let chunks = listed.as_object_mut().unwrap().remove("chunks").unwrap();
        assert_eq!(listed, plain, "{}", case.id);
        for chunk in chunks.as_array().unwrap().iter().filter(|_| case.findings.is_empty()) {
            let kind = chunk["type"].as_str().unwrap();
            let is_typed = chunk["value"].is_object() && chunk["value"]["data_hex"].is_null();
            let is_known =
                pngcert_codec::chunks::Chunk::first_edition(ChunkType(kind.as_bytes().try_into().unwrap())).is_some();
            assert!(is_typed || !is_known || ["IDAT", "IEND", "eXIf", "gIFx"].contains(&kind), "{}: {chunk}", case.id);
        }
    }
    assert!(!desk.run("check d -vvtp").out.contains(|c: char| c.is_control() && c != '\n'));
}

#[test]
fn json_under_7_is_ascii_and_says_the_same() {
    let desk = Desk::new();
    desk.write("é.png", with_texts()).write("b.png", base().with(itxt(b"Title", 0, "", b"", "😀".as_bytes())).bytes());
    let ascii = desk.run("check -7 --format json é.png b.png è.png").exits(2);
    assert!(ascii.out.is_ascii() && ascii.err.is_ascii(), "{ascii:?}");
    assert_eq!(ascii.json_lines(), desk.run("check -t --format json é.png b.png è.png").json_lines());
}

/// A ZIP entry's local header and its data, which is given as it is stored.
fn zip_entry(method: u8, data: &[u8]) -> Vec<u8> {
    let size = (data.len() as u32).to_le_bytes();
    [&b"PK\x03\x04\x14\0\0\0"[..], &[method, 0], &[0; 8], &size, &size, b"\x05\0\0\0a.png", data].concat()
}

#[test]
fn a_search_says_what_it_cannot_see_into() {
    const STORED: u8 = 0;
    const DEFLATED: u8 = 8;
    let desk = Desk::new();
    let search = |parts: &[&[u8]]| desk.write("a.zip", parts.concat()).run("check -s a.zip");
    let png = case("basic/rgb8");
    let stored = zip_entry(STORED, png);
    let deflated = zip_entry(DEFLATED, &miniz_oxide::deflate::compress_to_vec(&with_texts(), 9));
    search(&[&stored, &stored]).exits(0).prints("2 valid");
    search(&[b"a program", &stored, &deflated]).exits(2).prints("1 not checked").complains("can't see into compressed");
    let lines = desk.run("check -sv a.zip --format json").exits(2).json_lines();
    assert_eq!(lines.last().unwrap()["valid"], Value::Null);
    search(&[b"\x1f\x8b\x08\0"]).exits(2).complains("gzip");

    // Deflate's own block headers break up a PNG that it only copies. That is no error in the PNG.
    let interrupted = [&png[..100], b"\0\x10\0\xef\xff", &png[100..]].concat();
    search(&[&zip_entry(DEFLATED, &interrupted)]).exits(2).prints("0 invalid");
    search(&[&deflated, &zip_entry(STORED, &interrupted)]).exits(2).prints("1 invalid");
}

/// docs/checking.md names these to those who switch.
#[test]
fn what_libpng_cannot_read_and_only_draws_a_warning_fails_under_strict() {
    for id in
        ["chunk/private-critical/empty", "deflate/incomplete-code/idat-literals", "deflate/distance-count/idat-31"]
    {
        check(case(id), "").exits(0).prints("warning");
        check(case(id), "--strict").exits(1);
        check(case(id), "--deny chunk.private-critical,deflate.incomplete-code,deflate.distance-count").exits(1);
    }
}
