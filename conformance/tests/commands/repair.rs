//! `repair` on every case of the suite, on damage anywhere, and as a command.

use crate::common::{Desk, SUITE, base, case, decoded};
use crate::programs::editor;
use pngcert::{Run, Written};
use pngcert_codec::{Choice, Edition, Limits, Reader, RepairOptions, Repaired, Rule, StoredFile, Trust, Unrepairable};
use pngcert_forge::{Chunk, Format, Plan, chunks::*};
use pngcert_suite::decoder::suite::{Case, Suite};
use serde_json::json;

fn repair(file: &[u8]) -> Result<Repaired, Unrepairable> {
    pngcert_codec::repair(file, Edition::Third, Limits::default())
}

fn kinds(file: &[u8]) -> String {
    let kinds: Vec<_> = StoredFile::parse(file).unwrap().chunks.iter().map(|chunk| chunk.kind.to_string()).collect();
    kinds.join(" ")
}

/// Whether the fault is one that always has a repair, or never has.
fn must_mend(case: &Case) -> Option<bool> {
    use Rule::*;
    let is_ancillary = |rule: &Rule| matches!(rule.subject(), pngcert_codec::Subject::Ancillary(_));
    match case.findings[..] {
        [ChunkCrc | ZlibWindowDistance | IdatTooMuch | FdatTooMuch | IendLast | IendLength] => Some(true),
        [IdatConsecutive | PlteOrder | ActlOrder | ActlOnce | FctlSequence | FdatSequence | FdatOrder] => Some(true),
        [IdatTooLittle | FdatTooLittle | IdatRequired | PlteRequired | ChunkUnknownCritical | FilterType] => {
            Some(false)
        }
        _ => case.findings.iter().all(is_ancillary).then_some(true),
    }
}

#[test]
fn every_broken_case_comes_out_valid_with_its_image_or_is_refused() {
    for edition in [Edition::Third, Edition::Second, Edition::V1_0] {
        let mut reader = Reader::new(edition);
        let mut mended = 0;
        for case in Suite::new(edition).cases.iter().filter(|case| !case.is_valid()) {
            let options = RepairOptions::new(edition, Limits::default());
            let options = options.with(Choice::Trust(Trust::Header)).with(Choice::DropNegativeChrm);
            let outcome = pngcert_codec::repair_with(&case.bytes, options);
            assert!(must_mend(case).is_none_or(|must| must == outcome.is_ok()), "{}: {:?}", case.id, outcome.err());
            let Ok(repaired) = outcome else { continue };
            mended += 1;
            let after = reader.read(&repaired.bytes[..]).unwrap();
            assert!(after.report.valid() == Some(true) && !repaired.changes.is_empty(), "{}", case.id);
            // A tRNS that can't be mended is dropped, as decoders drop it.
            let is_as_decoded = after.image == reader.read(&case.bytes[..]).unwrap().image;
            let has_its_image = after.image.as_ref() == Some(&*case.expectation.image);
            assert!(has_its_image || (case.rule == Rule::TrnsLength && is_as_decoded), "{}", case.id);
            let frames = StoredFile::parse(&repaired.bytes).unwrap().chunks.into_iter();
            let frames = frames.filter(|chunk| &chunk.kind.0 == b"fcTL").count();
            assert_eq!(frames, case.expectation.stored_frames, "{}", case.id);
        }
        assert!(mended > 250, "{edition}: {mended}");
    }
}

#[test]
fn frames_that_are_out_of_order_come_back_as_their_twin_has_them() {
    let mut reader = Reader::new(Edition::Third);
    let rules = [Rule::FctlSequence, Rule::FdatSequence, Rule::FdatOrder, Rule::ActlOrder];
    for case in SUITE.cases.iter().filter(|case| !case.is_valid() && rules.contains(&case.rule)) {
        let twin = reader.read(&case.expectation.twin.as_ref().unwrap()[..]).unwrap();
        let mended = reader.read(&repair(&case.bytes).unwrap().bytes[..]).unwrap();
        assert!(!twin.frames.is_empty() && mended.frames == twin.frames, "{}", case.id);
    }
}

#[test]
fn a_valid_file_is_left_alone_and_so_is_all_that_is_valid_in_a_broken_one() {
    for case in SUITE.cases.iter().filter(|case| case.is_valid() && !case.is_large) {
        let repaired = repair(&case.bytes).unwrap();
        assert!(repaired.bytes == *case.bytes && repaired.changes.is_empty(), "{}", case.id);
        match repair(&[&case.bytes[..], b"!"].concat()) {
            Ok(repaired) => assert!(repaired.bytes == *case.bytes, "{}: {:?}", case.id, repaired.changes),
            Err(reason) => assert!(case.findings.contains(&Rule::ChunkPrivateCritical), "{}: {reason}", case.id),
        }
    }
}

#[test]
fn one_damaged_byte_anywhere_is_put_right_or_costs_no_pixel() {
    let whole = case("chunk/crc/intact");
    let mut reader = Reader::new(Edition::Third);
    let image = reader.read(whole).unwrap();
    let mut restored = 0;
    for offset in 0..whole.len() {
        let mut damaged = whole.to_vec();
        damaged[offset] ^= 0x14;
        let Ok(repaired) = repair(&damaged) else { continue };
        let after = reader.read(&repaired.bytes[..]).unwrap();
        assert!(after.image == image.image && after.frames == image.frames, "byte {offset}: {:?}", repaired.changes);
        restored += usize::from(repaired.bytes == whole);
    }
    assert!(restored > whole.len() * 95 / 100, "{restored} of {}", whole.len());
}

#[test]
fn a_file_that_is_cut_is_mended_only_once_every_row_is_there() {
    let file = base();
    let whole = file.bytes();
    let mended: Vec<_> = (0..whole.len()).filter_map(|length| Some((length, repair(&whole[..length]).ok()?))).collect();
    // IEND, the CRC and the Adler-32 take 20 bytes, and the end of the last block at most two more.
    assert!((20..=22).contains(&mended.len()) && mended[0].0 == whole.len() - mended.len(), "{}", mended.len());
    for (length, repaired) in mended {
        assert_eq!(decoded(&repaired.bytes), *file.image, "{length}");
    }
}

#[test]
fn rows_are_not_cut_to_fit_a_header_that_fails_its_crc() {
    let mut file = Plan::noise(Format::GREY8, 2, 300).file().bytes();
    file[20..24].copy_from_slice(&[0, 0, 0, 7]);
    assert!(repair(&file).unwrap_err().to_string().contains("the size is in doubt"));
}

#[test]
fn unknown_chunks_are_kept_by_the_rules_for_editors() {
    let file = base().before(b"IDAT", Chunk::new(b"saFe", [1])).after(b"IDAT", Chunk::new(b"unSF", [2]));
    let mended = |file: pngcert_forge::File| kinds(&repair(&file.bytes()).unwrap().bytes);
    assert_eq!(mended(file.after(b"IDAT", gama(45455))), "IHDR saFe gAMA IDAT unSF IEND");
    assert_eq!(mended(file.edit(b"IDAT", |chunk| chunk.crc_flips = 1)), "IHDR saFe IDAT unSF IEND");
    assert_eq!(mended(file.after(b"IDAT", plte(2))), "IHDR saFe PLTE IDAT IEND");
}

#[test]
fn a_chunk_that_can_be_mended_is_not_dropped() {
    for (faulty, sound) in [
        (text(b" Two  words", b"A"), text(b"Two words", b"A")),
        (text(b"Title", b"A\0"), text(b"Title", b"A")),
        (ztxt(b"Title", b"A\0"), ztxt(b"Title", b"A")),
        (itxt(b"Title", 0, "en_GB", b"", b"A\0"), itxt(b"Title", 0, "en-GB", b"", b"A")),
    ] {
        let values = |file: &[u8]| Reader::new(Edition::Third).read(file).unwrap().chunks;
        assert_eq!(values(&repair(&base().with(faulty).bytes()).unwrap().bytes), values(&base().with(sound).bytes()));
    }
}

#[test]
fn the_command_writes_a_valid_file_or_nothing() {
    let desk = Desk::new();
    let late = base().after(b"IDAT", exif(true)).bytes();
    desk.write("a.png", &late).run("repair a.png -o b.png").exits(0).prints("moved eXIf to before IDAT");
    assert_eq!(desk.read("b.png"), base().before(b"IDAT", exif(true)).bytes());
    desk.run("repair b.png -o c.png").exits(0).prints("nothing is changed");
    assert_eq!(desk.read("c.png"), desk.read("b.png"));
    let piped = desk.pngcert("repair a.png -o -").output().unwrap();
    assert_eq!(piped.stdout, desk.read("b.png"));
    desk.pipe(&late, "repair - -o c.png").exits(0).prints("1 change");

    desk.write("cut.png", case("chunk/complete/idat-data"));
    desk.run("repair cut.png -o new.png").exits(1).complains("rows are lost");
    desk.run("repair cut.png -o c.png").exits(1);
    assert_eq!(desk.read("c.png"), desk.read("b.png"));
    desk.run("repair none.png -o new.png").exits(2).complains("none.png: can't read it");
    desk.run("repair a.png -o no/new.png").exits(2).complains("its folder doesn't exist");
    desk.run("repair a.png -o new.png --max-inflated 9").exits(2).complains("--max-inflated");
    desk.run("repair a.png b.png -o new.png").exits(2).complains("--in-place");
    desk.run("repair a.png").exits(2).complains("--in-place");
    assert_eq!(desk.names("."), ["a.png", "b.png", "c.png", "cut.png"]);
    assert_eq!(desk.read("a.png"), late);
}

#[cfg(unix)]
#[test]
fn in_place_it_takes_folders_and_keeps_permissions_and_links() {
    use std::{fs, os::unix::fs::*};
    let desk = Desk::new();
    let sound = base().bytes();
    let broken = [&sound[..], b"tail"].concat();
    let cut = case("chunk/complete/idat-data");
    desk.write("d/a.png", &broken).write("d/e/cut.png", cut).write("d/good.png", &sound).write("target.png", &broken);
    symlink("../target.png", desk.path("d/link.png")).unwrap();
    fs::set_permissions(desk.path("d/a.png"), fs::Permissions::from_mode(0o440)).unwrap();
    let metadata = |name| fs::metadata(desk.path(name)).unwrap();
    let untouched = metadata("d/good.png").ino();

    let lines = desk.run("repair --dry-run d --format json").exits(1).json_lines();
    assert_eq!(
        lines[0],
        json!({"format": 1, "path": "d/a.png", "success": true, "changes": ["dropped 4 bytes after IEND"]})
    );
    assert_eq!(desk.read("d/a.png"), broken);

    desk.run("repair --in-place d").exits(1).prints("4 files: 1 valid, 2 repaired, 1 beyond repair");
    assert_eq!([desk.read("d/a.png"), desk.read("target.png"), desk.read("d/e/cut.png")], [&sound[..], &sound, cut]);
    assert_eq!((metadata("d/a.png").mode() & 0o777, metadata("d/good.png").ino()), (0o440, untouched));
    assert!(desk.path("d/link.png").is_symlink());
    assert_eq!(desk.names("d"), ["a.png", "e", "good.png", "link.png"]);
}

/// The limit on a file's size stops the write halfway, with an error and a signal.
#[cfg(unix)]
#[test]
fn a_write_that_fails_loses_nothing() {
    let desk = Desk::new();
    let broken = [&Plan::noise(Format::RGB8, 100, 100).file().bytes()[..], b"tail"].concat();
    let ran = desk.write("a.png", &broken).shell("ulimit -f 8; exec \"$0\" repair --in-place a.png");
    assert_ne!(ran.code, 0);
    assert_eq!(desk.read("a.png"), broken);
    assert_eq!(desk.names("."), ["a.png"]);
}

#[test]
fn it_passes_the_editor_suite() {
    let edit = |file: &[u8]| repair(file).map_or_else(Written::error, |repaired| Written::file(repaired.bytes));
    let report = Run::editor(move || editor(&["acTL", "sRGB", "sBIT"], edit)).strict(true).run().unwrap();
    assert!(report.is_success() && report.summary.skip == 0, "{report}");
}
