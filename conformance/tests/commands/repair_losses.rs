//! `repair` invents and discards nothing unasked, `decode --partial` gives what is left, and `check`'s hint is true.

use crate::common::{Desk, SUITE, base, case, check, decoded};
use pngcert::Placement;
use pngcert_codec::{Edition, Image, Limits};
use pngcert_forge::{
    Chunk, File, Format, Picture, Plan,
    animation::Animation,
    chunks::*,
    deflate::{Block, Packing},
};
use serde_json::Value;

/// 32x12 grey pixels in one stored block, so that each row takes 33 bytes of the file.
fn stored() -> Plan {
    Plan::noise(Format::GREY8, 32, 12).packing(Packing::of([(Block::Stored, 60_000)]))
}

/// In [`stored`]'s file: the signature, IHDR, and the heads of IDAT, the zlib stream and the block.
const FIRST_ROW: usize = 8 + 25 + 8 + 2 + 5;

fn animation() -> File {
    let frame = |seed| Picture::noise(Format::GREY8, 32, 12, seed);
    let add = |animation: Animation, seed| animation.frame(frame(seed), Placement::new(0, 0, 0, 0));
    (1..4).fold(Animation::shown(stored(), 0, 0), add).file(0)
}

fn with_height(file: &File, height: u32) -> File {
    file.patched(b"IHDR", 4, &height.to_be_bytes())
}

/// The chunk with other data under its old CRC.
fn damaged(sound: &Chunk, data: &[u8]) -> Chunk {
    let crc = |data: &[u8]| crc32fast::hash(&[&sound.kind, data].concat());
    Chunk { crc_flips: crc(&sound.data) ^ crc(data), ..Chunk::new(&sound.kind, data) }
}

/// The result and the report of a repair that has to succeed.
#[track_caller]
fn repaired(file: &[u8], flags: &str) -> (Vec<u8>, Value) {
    let desk = Desk::new();
    let report = desk.write("a.png", file).run(&format!("repair a.png -o b.png --format json {flags}")).exits(0).json();
    (desk.read("b.png"), report)
}

#[track_caller]
fn assert_restored(file: &[u8], original: &[u8], words: &str) {
    let (bytes, report) = repaired(file, "");
    assert!(bytes == original && report["unverified"].is_null(), "{report}");
    assert!(report["changes"].to_string().contains(words), "{report}");
}

#[track_caller]
fn assert_refused(file: &[u8], flags: &str, words: &str) {
    let desk = Desk::new();
    desk.write("a.png", file).run(&format!("repair a.png {flags}")).exits(1).complains(words);
    assert_eq!((desk.names("."), desk.read("a.png")), (vec!["a.png".to_string()], file.to_vec()));
}

#[test]
fn checksums_are_not_taken_for_pixels() {
    let whole = stored().file().bytes();
    // In the last row, a loss moves no filter type.
    let place = FIRST_ROW + 11 * 33 + 2;
    for lost in 1..=24 {
        let file = [&whole[..place], &whole[place + lost..]].concat();
        assert_refused(&file, "-o b.png", "can't be repaired");
    }
}

#[test]
fn the_user_chooses_between_the_header_and_the_data() {
    for plan in [stored(), stored().interlaced(true)] {
        let whole = plan.file();
        for height in [8, 11, 13, 20] {
            let file = with_height(&whole, height).bytes();
            assert_refused(&file, "-o b.png", &format!("IHDR declares {height} rows, and the image data holds 12"));
            assert_refused(&file, "--in-place --accept-unverified", "--trust data");
            assert_eq!(repaired(&file, "--trust data").0, whole.bytes());
        }
    }
    let whole = stored().file();
    let (bytes, report) = repaired(&with_height(&whole, 8).bytes(), "--trust header");
    assert_eq!(decoded(&bytes).bytes(), &whole.image.bytes()[..32 * 8 * 4]);
    assert!(report["changes"].to_string().contains("dropped 4 rows"), "{report}");
    assert_refused(&with_height(&whole, 13).bytes(), "-o b.png --trust header", "rows are lost");

    let short_frame = animation().edit_nth(b"fcTL", 2, |control| control.put(8, &[0, 0, 0, 9])).bytes();
    assert_refused(&short_frame, "-o b.png", "fcTL declares 9 rows, and the data of frame 3 holds 12");
    assert_eq!(repaired(&short_frame, "--trust data").0, animation().bytes());
}

#[test]
fn what_belongs_to_the_image_comes_back_from_after_iend() {
    let whole = animation().split([100]);
    for index in whole.positions(b"IDAT")[0]..whole.chunks.len() - 1 {
        let file = whole.inserted(index, Chunk::new(b"IEND", [])).bytes();
        assert_restored(&file, &whole.bytes(), "to before IEND");
    }
    let early_end = whole.inserted(whole.positions(b"fcTL")[1], Chunk::new(b"IEND", [])).bytes();
    assert_refused(&early_end[..early_end.len() - 600], "-o b.png", "lost");
}

#[test]
fn an_animation_whose_actl_is_lost_does_not_become_a_still_image() {
    let mut file = animation().bytes();
    // acTL follows the signature and IHDR.
    file[33..53].fill(0);
    assert_refused(&file, "-o b.png", "the animation is lost");
}

#[test]
fn a_frame_that_is_lost_between_two_crcs_is_missed() {
    let whole = animation().bytes();
    let last_frame = whole.windows(4).rposition(|kind| kind == b"fcTL").unwrap() - 4;
    // The last frame's CRC takes the place of the one before it.
    let file = [&whole[..last_frame - 4], &whole[whole.len() - 16..]].concat();
    assert_refused(&file, "-o b.png", "frames are lost");
}

#[test]
fn an_appended_picture_is_not_lost_unasked() {
    let file = [base().bytes(), stored().file().bytes()].concat();
    assert_restored(&file, &base().bytes(), "which hold a PNG image");
    assert_refused(&file, "--in-place", "--drop appended");
    let desk = Desk::new();
    desk.write("a.png", file).run("repair a.png --in-place --drop appended").exits(0);
    assert_eq!(desk.read("a.png"), base().bytes());
}

#[test]
fn a_damaged_chunk_never_wins_over_a_sound_copy() {
    let whole = Plan::noise(Format::INDEX8, 7, 5).file().with(gama(45455)).with(text(b"Title", b"Words"));
    for kind in [b"IHDR", b"gAMA", b"PLTE", b"tEXt"] {
        let sound = whole.chunk(kind);
        let mut data = sound.data.clone();
        data[1..4].iter_mut().for_each(|byte| *byte ^= 1);
        for file in [whole.before(kind, damaged(&sound, &data)), whole.after(kind, damaged(&sound, &data))] {
            assert_restored(&file.bytes(), &whole.bytes(), "the file has a sound one");
        }
    }
}

#[test]
fn what_no_checksum_confirms_is_listed_and_not_written_in_place_unasked() {
    let whole = stored().file().bytes();
    let wrong_gamma = base().with(damaged(&gama(45455), &[0, 1, 2, 3])).bytes();
    for (file, part) in [(&wrong_gamma[..], "gAMA"), (&whole[..whole.len() - 20], "the image data")] {
        let (bytes, report) = repaired(file, "");
        assert!(report["unverified"][0].as_str().unwrap().contains(part), "{report}");
        assert_refused(file, "--in-place", "--accept-unverified");
        let desk = Desk::new();
        desk.write("a.png", file);
        desk.run("repair a.png --in-place --accept-unverified").exits(0).prints("unverified: ");
        assert_eq!(desk.read("a.png"), bytes);
    }
    // The Adler-32 confirms what the CRC doesn't.
    assert_restored(&base().edit(b"IDAT", |chunk| chunk.crc_flips = !0).bytes(), &base().bytes(), "CRC of IDAT");
}

#[test]
fn a_change_to_what_viewers_show_says_so() {
    let changes = |chunk| repaired(&base().after(b"IDAT", chunk).bytes(), "").1["changes"].to_string();
    assert!(changes(exif(true).patched(19, &[6])).contains("viewers show: the orientation"));
    assert!(changes(exif(false).patched(18, &[2])).contains("viewers show: the orientation"));
    assert!(changes(gama(100_000)).contains("viewers show: the colours"));
    assert!(changes(gama(100_000).resized(3)).contains("viewers show: the colours"));
    assert!(changes(Chunk::new(b"tRNS", [0; 6])).contains("viewers show: the transparency"));
    assert!(!changes(exif(true)).contains("viewers"));
}

#[test]
fn a_value_that_the_next_edition_allows_is_not_dropped_unasked() {
    let aces = base().with(chrm([32168, 33767, 73470, 26530, 0, 100_000, 10, (1 << 32) - 7700])).bytes();
    assert_refused(&aces, "-o b.png", "--drop cHRM");
    assert_eq!(repaired(&aces, "--drop cHRM").0, base().bytes());
}

#[test]
fn line_ends_are_restored_where_the_length_and_the_crc_leave_one_answer() {
    let as_text = |file: &[u8]| file.iter().map(|&byte| char::from(byte)).collect::<String>();
    let as_bytes = |text: String| text.chars().map(|letter| letter as u8).collect::<Vec<_>>();
    let with_data = |data: &[u8]| base().with(Chunk::new(b"abCd", data)).bytes();
    // The last two have an LF, and a CR LF, in their length.
    for data in [b"a\r\nb\nc\r\nd\ne\r".to_vec(), b"line\r\n".repeat(500), vec![b'\n'; 10], vec![0; 0x0d0a]] {
        let whole = with_data(&data);
        let unix = as_text(&whole).replace("\r\n", "\n");
        assert_restored(&as_bytes(unix.replace('\n', "\r\n")), &whole, "LF to CR LF");
        assert_restored(&as_bytes(unix), &whole, "CR LF to LF");
    }
    let mixed = as_text(&with_data(&b"a\r\nb\n".repeat(40))).replace("\r\n", "\n");
    assert_refused(&as_bytes(mixed), "-o b.png", "40 of the 80 LFs in one abCd had a CR");
}

#[test]
fn bytes_in_front_of_the_signature_are_named_and_dropped() {
    let header = format!("HTTP/1.1 200 OK\r\nSet-Cookie: {}\r\n\r\n", "a".repeat(2000));
    for (prefix, name) in [("\u{feff}", "a byte order mark"), ("\r\n", "a newline"), (&header, "an HTTP header")] {
        let file = [prefix.as_bytes(), &base().bytes()].concat();
        assert_restored(&file, &base().bytes(), name);
        check(file, "").exits(1).prints(name);
    }
    let jpeg_with_thumbnail = [&b"\xff\xd8\xff"[..], &[0; 100], &base().bytes()].concat();
    assert_refused(&jpeg_with_thumbnail, "-o b.png", "a JPEG image");
}

#[test]
fn many_chunks_with_long_wrong_lengths_are_all_mended() {
    let with_chunks = |length| {
        let chunks = vec![Chunk { length, ..Chunk::new(b"abCd", [1; 8]) }; 5000];
        base().changed(|file| drop(file.chunks.splice(1..1, chunks))).bytes()
    };
    // With the second length, each chunk seems to end where a later one starts.
    for length in [50_001, 50_008, 1 << 30] {
        assert_restored(&with_chunks(Some(length)), &with_chunks(None), "corrected the length");
    }
}

#[test]
fn partial_decoding_gives_the_rows_that_came() {
    let desk = Desk::new();
    let top = |image: &Image, rows: usize| [&image.bytes()[..rows * 128], &vec![0; (12 - rows) * 128]].concat();
    let file = stored().file();
    desk.write("cut.png", &file.bytes()[..FIRST_ROW + 7 * 33 + 20]).run("decode cut.png -o b.png").exits(1);
    desk.run("decode cut.png --partial -o b.png").exits(1).complains("top 7 of 12 rows").complains("no checksum");
    assert_eq!(decoded(&desk.read("b.png")).bytes(), top(&file.image, 7));

    let in_two = file.split([7 + 4 * 33]).bytes();
    let ran = desk.write("cut.png", &in_two[..FIRST_ROW + 12 + 9 * 33]).run("decode cut.png --partial -o b.png");
    ran.exits(1).complains("top 9 of 12 rows came").complains("vouches for the top 4 of 12 rows");

    let frames = animation().bytes();
    let ran =
        desk.write("cut.png", &frames[..frames.len() - 20 - 33]).run("decode cut.png --partial --frame 4 -o b.png");
    ran.exits(1).complains("top 11 of 12 rows");
    assert_eq!(decoded(&desk.read("b.png")).bytes(), top(&animation().frames[3].image, 11));

    // The first pass has two rows of four pixels.
    let interlaced = stored().interlaced(true).file();
    desk.write("cut.png", &interlaced.bytes()[..FIRST_ROW + 2 * 5]).run("decode cut.png --partial -o b.png").exits(1);
    for (index, (ours, whole)) in decoded(&desk.read("b.png")).pixels().zip(interlaced.image.pixels()).enumerate() {
        assert_eq!(ours, if index % 8 == 0 && index / 32 % 8 == 0 { whole } else { [0; 4] });
    }

    desk.write("a.png", file.bytes()).run("decode a.png --partial -o b.png").exits(0).complains("all 12 rows");
    desk.write("cut.png", &file.bytes()[..FIRST_ROW]).run("decode cut.png --partial -o none.png").exits(1);
    let huge = with_height(&file, 1 << 30).bytes();
    desk.write("cut.png", &huge[..200]).run("decode cut.png --partial -o none.png").exits(2).complains("--max-");
    assert!(!desk.path("none.png").exists());
}

#[test]
fn a_window_that_is_too_small_is_read_and_named() {
    let desk = Desk::new();
    let past = SUITE.cases.iter().find(|case| case.findings == [pngcert_codec::Rule::ZlibWindowDistance]).unwrap();
    desk.write("a.png", &past.bytes[..]).run("decode a.png -o b.png").exits(0).complains("zlib.window-distance");
    assert_eq!(decoded(&desk.read("b.png")), *past.expectation.image);
    desk.run("check a.png").exits(1);
}

#[test]
fn check_hints_at_repair_for_exactly_the_files_that_it_mends() {
    let desk = Desk::new();
    let broken: Vec<_> = SUITE.cases.iter().filter(|case| !case.is_valid() && !case.is_large).collect();
    for (index, case) in broken.iter().enumerate() {
        desk.write(format!("d/{index}.png"), &case.bytes[..]);
    }
    let report = desk.run("check d").out;
    for (index, case) in broken.iter().enumerate() {
        let mends = pngcert_codec::repair(&case.bytes, Edition::Third, Limits::default()).is_ok();
        let hint = format!("{}{index}.png: hint: `pngcert repair` may", std::path::MAIN_SEPARATOR);
        assert_eq!(report.contains(&hint), mends, "{}", case.id);
    }
    let piped = |file: &[u8]| desk.pipe(file, "check -").exits(1);
    piped(&with_height(&stored().file(), 8).bytes()).prints("hint: `pngcert repair --trust data`");
    assert!(!piped(case("chunk/complete/idat-data")).out.contains("repair"));
}
