//! Large files pass in little memory, and each limit gives a refusal that names its flag.

use crate::common::{Desk, base, case, check};
use pngcert_forge::{
    Chunk, Format, Picture, Plan,
    chunks::*,
    deflate::{Block, Deflate, Packing, Token},
};

/// A zlib stream of `count` copies of a byte, made without ever holding them.
fn repeated(byte: u8, count: u64) -> Vec<u8> {
    const COPIES: u64 = 4096;
    // An empty stored block ends each piece on a byte boundary, so that pieces can be repeated.
    let piece = |tokens: &[Token]| Deflate::default().fixed(tokens, false).stored(&[], false).finish().bytes;
    let copies = |count: u64| piece(&vec![Token::Copy { length: 258, distance: 1 }; count as usize]);
    let (whole, rest) = ((count - 1) / 258, (count - 1) % 258);
    let (count, value) = (u128::from(count), u128::from(byte));
    let adler = [(count + value * count * (count + 1) / 2) % 65521, (1 + value * count) % 65521]
        .map(|sum| (sum as u16).to_be_bytes());
    let start = piece(&vec![Token::Literal(byte); 1 + rest as usize]);
    [
        vec![0x78, 0x9c],
        start,
        copies(COPIES).repeat((whole / COPIES) as usize),
        copies(whole % COPIES),
        vec![3, 0],
        adler.concat(),
    ]
    .concat()
}

/// A square image of this side, whose data is `count` zeros.
fn zeros(plan: Plan, side: u32, count: u64) -> Vec<u8> {
    plan.file_around(repeated(0, count)).patched(b"IHDR", 0, &be32(&[side; 2])).bytes()
}

/// Runs a command on a.png in a process that can't have more than 64 MiB of data.
#[cfg(target_os = "linux")]
fn in_64_mib(arguments: &str, file: Vec<u8>) -> crate::common::Ran {
    Desk::new().write("a.png", file).shell(&format!("ulimit -d 65536; \"$0\" {arguments}"))
}

#[cfg(target_os = "linux")]
fn check_in_64_mib(file: Vec<u8>) -> crate::common::Ran {
    in_64_mib("check a.png", file)
}

#[cfg(target_os = "linux")]
#[test]
fn listings_and_repairs_hold_nothing_that_is_inflated() {
    let text = base().with(Chunk::new(b"zTXt", [b"Title\0\0".to_vec(), repeated(b'~', 70_000_000)].concat())).bytes();
    for flags in ["-t", "-v --format json"] {
        let ran = in_64_mib(&format!("check a.png {flags} | tr -cd '~' | wc -c"), text.clone());
        assert_eq!(ran.out.trim(), "70000000", "{flags}: {}", ran.err);
    }
    let surplus = zeros(Plan::noise(Format::GREY8, 1, 1), 10_000, 10_001 * 10_000 + 1);
    in_64_mib("repair a.png -o b.png", surplus).exits(0).prints("compressed it anew");
}

#[cfg(target_os = "linux")]
#[test]
fn large_files_need_little_memory() {
    // A short palette makes the check unfilter every row.
    let indexed = Plan::from(Picture::noise(Format::INDEX8, 1, 1, 0).with_entries(2));
    check_in_64_mib(zeros(indexed, 20_000, 20_001 * 20_000)).exits(0);
    let times = |chunk: Chunk| {
        base().changed(|file| _ = file.chunks.splice(1..1, vec![Chunk { meta: None, ..chunk }; 1_000_000])).bytes()
    };
    check_in_64_mib(times(text(b"Title", b"A"))).exits(0);
    let ran = check_in_64_mib(times(text(b" Title", b"A"))).exits(1).prints("(and 999990 more)");
    assert_eq!(ran.out.matches("error").count(), 10);
    let long_text = Chunk::new(b"zTXt", [b"Title\0\0".to_vec(), repeated(b'a', 1 << 30)].concat());
    check_in_64_mib(base().with(long_text).bytes()).exits(0);
    check_in_64_mib(base().with(Chunk::new(b"ruLe", vec![0; 80 << 20])).bytes()).exits(0);
}

#[cfg(target_os = "linux")]
#[test]
fn nothing_is_allocated_on_a_headers_word() {
    check_in_64_mib(case("idat/too-little/largest-image").to_vec()).exits(1).prints("idat.too-little");
    check_in_64_mib(case("chunk/complete/text-claims-2-gib").to_vec()).exits(1).prints("chunk.complete");
    check_in_64_mib(case("actl/frame-count/7fffffff").to_vec()).exits(1).prints("actl.frame-count");
    let large = base().patched(b"IHDR", 0, &be32(&[30_000; 2]));
    in_64_mib("decode a.png -o a.pam", large.bytes()).exits(1).complains("idat.too-little");
}

#[test]
fn past_a_limit_a_file_is_neither_valid_nor_invalid() {
    for (id, flag, enough, too_little) in [
        ("basic/rgb8", "--max-pixels", "1517", "1516"),
        ("basic/rgb8", "--max-inflated", "4588", "4587"),
        ("text/value/2-mb", "--max-inflated", "2M", "1M"),
        ("text/value/text/33000", "--max-buffer", "33008", "32KiB"),
        ("plte/index-range/index8-last", "--max-buffer", "765", "10"),
    ] {
        check(case(id), &format!("{flag} {enough}")).exits(0);
        let line = check(case(id), &format!("{flag} {too_little} --format json")).exits(2).complains(flag).json();
        assert!(line["valid"].is_null(), "{id}: {line}");
    }
    // An error that was found stands, but the job is still undone.
    let invalid = case("time/second-range/61");
    assert_eq!(check(invalid, "--max-pixels 1 --format json").exits(2).json()["valid"], false);
    check(invalid, "--max-pixels lots").exits(2).complains("--max-pixels");
    let endless = zeros(Plan::noise(Format::GREY8, 1, 1), 1 << 20, 1 << 24);
    check(endless, "").exits(2).complains("--max-pixels");
}

#[test]
fn past_the_reread_limit_a_fault_is_general_and_a_doubt_is_no_accusation() {
    check(case("deflate/block-type/idat-3"), "--max-reread 8").exits(1).prints("[deflate.data]");
    check(case("deflate/incomplete-code/idat-literals"), "--max-reread 8").exits(2).complains("--max-reread");
    check(case("zlib/window-distance/257-in-256"), "--max-reread 8").exits(1).prints("[zlib.window-distance]");
    let long =
        Plan::noise(Format::RGB8, 200, 200).packing(Packing { window: 0, ..Packing::of([(Block::Stored, 9000)]) });
    check(long.file().bytes(), "--max-reread 8").exits(0);
}
