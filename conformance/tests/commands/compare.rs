//! `pngcert compare`.

use crate::common::{Desk, base, case};
use pngcert::Placement;
use pngcert_codec::StoredFile;
use pngcert_forge::{Chunk, File, Format, Picture, Plan, animation::Animation, chunks, icc};

/// The exit status, and the rule of each finding.
fn compare(before: impl AsRef<[u8]>, after: impl AsRef<[u8]>, flags: &str) -> (i32, Vec<String>) {
    let desk = Desk::new();
    let ran =
        desk.write("a.png", before).write("b.png", after).run(&format!("compare a.png b.png --format json {flags}"));
    let line = ran.json();
    assert_eq!(line["success"], ran.code == 0);
    let rules = line["findings"].as_array().unwrap().iter().map(|finding| finding["rule"].as_str().unwrap().into());
    (ran.code, rules.collect())
}

fn found(code: i32, rules: &[&str]) -> (i32, Vec<String>) {
    (code, rules.iter().map(ToString::to_string).collect())
}

fn with_pixel(pixel: [u16; 4]) -> File {
    Plan::from(Picture::noise(Format::RGBA8, 7, 5, 0).with_pixel(6, 4, &pixel)).file()
}

#[test]
fn another_format_is_a_change_and_no_finding() {
    let desk = Desk::new();
    let narrow = Picture::from_fn(Format::RGB8, 7, 5, |x, y, channel| x * y + channel);
    let wide = Picture::from_fn(Format::RGBA16, 7, 5, |x, y, c| if c == 3 { 0xffff } else { 257 * (x * y + c) });
    desk.write("a.png", Plan::from(narrow).file().bytes()).write("b.png", Plan::from(wide).file().bytes());
    desk.run("compare a.png b.png").exits(0).prints("RGB at 8 bits became RGBA at 16 bits");
}

#[test]
fn one_sample_fails_unless_loss_is_permitted() {
    let [old, new] = [[1, 2, 3, 4], [1, 2, 4, 4]].map(|pixel| with_pixel(pixel).bytes());
    assert_eq!(compare(&old, &new, ""), found(1, &["editor.pixels"]));
    assert_eq!(compare(&old, &new, "--lossy"), found(0, &[]));
    let [old, new] = [[1, 2, 3, 0], [0; 4]].map(|pixel| with_pixel(pixel).bytes());
    assert_eq!(compare(&old, &new, ""), found(1, &["editor.hidden-colour"]));
    assert_eq!(compare(&old, &new, "--allow editor.hidden-colour"), found(0, &[]));
}

#[test]
fn a_dropped_chunk_is_named() {
    let old = base().with(chunks::phys(1, 2, 0)).bytes();
    assert_eq!(compare(&old, base().bytes(), ""), found(0, &["editor.known-kept"]));
    assert_eq!(compare(&old, base().bytes(), "--strict"), found(1, &["editor.known-kept"]));
    assert_eq!(compare(&old, base().bytes(), "--strict --strips"), found(0, &[]));
}

#[test]
fn a_lost_animation_fails_whatever_was_permitted() {
    let old =
        crate::common::SUITE.cases.iter().find(|it| it.findings.is_empty() && it.expectation.frames.len() > 1).unwrap();
    let mut still = StoredFile::parse(&old.bytes).unwrap();
    still.chunks.retain(|chunk| !matches!(&chunk.kind.0, b"acTL" | b"fcTL" | b"fdAT"));
    let still = still.to_bytes();
    assert_eq!(compare(&old.bytes, &still, "--lossy --strips"), found(1, &["editor.animation-kept"]));
    assert_eq!(compare(&old.bytes, &still, "--allow editor.animation-kept"), found(0, &[]));
}

#[test]
fn a_fault_of_the_original_is_not_held_against_the_copy() {
    let comment = || chunks::text(b"Comment", b"new");
    let faulty = base().with(chunks::time([2000, 13, 1, 0, 0, 0]));
    assert_eq!(compare(faulty.bytes(), faulty.with(comment()).bytes(), ""), found(0, &[]));
    assert_eq!(compare(base().bytes(), faulty.bytes(), ""), found(1, &["time.month-range"]));

    let [plain, compressed] = [chunks::text, chunks::ztxt].map(|text| base().with(text(b" Key", b"x")).bytes());
    assert_eq!(compare(plain, compressed, ""), found(0, &[]));
    let long = Plan::noise(Format::INDEX1, 7, 5).file().with(Chunk::new(b"tRNS", [9; 3]));
    assert_eq!(compare(long.bytes(), long.resized(b"tRNS", 2).bytes(), ""), found(0, &[]));
    let damaged = with_pixel([0; 4]).edit(b"IDAT", |chunk| chunk.crc_flips = 1);
    assert_eq!(compare(damaged.bytes(), with_pixel([9; 4]).bytes(), ""), found(1, &["editor.pixels"]));
}

#[test]
fn what_cannot_be_compared_is_no_success() {
    assert_eq!(compare("garbage", base().bytes(), ""), found(2, &[]));
    assert_eq!(compare(base().bytes(), "", "").0, 1);
    assert_eq!(compare(base().bytes(), with_pixel([0; 4]).bytes(), "--max-pixels 4"), found(2, &[]));
    // The headers show another size, whatever the pixels are.
    assert_eq!(compare(base().bytes(), case("basic/rgb8"), "--max-pixels 4"), found(1, &["editor.pixels"]));
}

#[test]
fn folders_are_paired_by_name_in_each_format() {
    let desk = Desk::new();
    let [old, new] = [[1, 2, 3, 4], [9; 4]].map(|pixel| with_pixel(pixel).bytes());
    desk.write("a/same.png", &old).write("b/same.png", &old).write("a/gone.png", &old).write("b/new.png", &old);
    desk.write("a/deep/x&y.png", &old).write("b/deep/x&y.png", &new);
    let ran = desk.run("compare a b").exits(1).prints("4 files: 1 failed, 2 on one side only, 1 identical");
    ran.prints("at x=6 y=4").prints("gone.png: fail").prints("new.png: fail");

    let lines = desk.run("compare a b --format json").json_lines();
    let successes: Vec<_> =
        lines.iter().map(|line| (line["path"].as_str().unwrap(), line["success"] == true)).collect();
    assert_eq!(successes, [("deep/x&y.png", false), ("gone.png", false), ("new.png", false), ("same.png", true)]);
    desk.run("compare a b --format html").exits(1).prints("alt=\"difference\"").prints("x&amp;y.png");
    desk.run("compare a b --format junit").exits(1).prints("failures=\"3\"");
    desk.run("compare a b --format markdown").exits(1).prints("editor.pixels");
    desk.run("compare a b/same.png").exits(2).complains("two files or two folders");
    desk.run("compare a c").exits(2).complains("can't read c");
}

#[test]
fn a_rounded_scale_is_an_advisory_and_another_scale_fails() {
    let with_width = |width: &str| base().with(chunks::scal(1, width, "2.5")).bytes();
    let old = with_width("40075016.686");
    assert_eq!(compare(&old, with_width("4.0075016686e7"), ""), found(0, &[]));
    assert_eq!(compare(&old, with_width("40075E3"), ""), found(0, &["editor.values"]));
    assert_eq!(compare(&old, with_width("40175E3"), ""), found(1, &["editor.values"]));
}

#[test]
fn an_sbit_that_says_nothing_may_go() {
    let with_bits = |bits: u8| base().with(Chunk::new(b"sBIT", vec![bits; 3])).bytes();
    assert_eq!(compare(with_bits(8), base().bytes(), ""), found(0, &[]));
    assert_eq!(compare(with_bits(7), base().bytes(), ""), found(0, &["editor.known-kept"]));
}

#[test]
fn an_unused_entry_may_lose_its_alpha_beside_a_histogram() {
    let with_alphas = |alphas: &[u16]| {
        let picture = Picture::from_fn(Format::INDEX8, 4, 4, |x, _, _| x.min(1)).with_entries(3);
        Plan::from(picture.with_transparency(alphas)).file().with(chunks::hist(&[300; 3])).bytes()
    };
    assert_eq!(compare(with_alphas(&[9, 255, 9]), with_alphas(&[9]), ""), found(0, &[]));
}

#[test]
fn an_editor_that_knows_sbit_keeps_the_depth() {
    let old = base().with(Chunk::new(b"sBIT", [5, 6, 5])).bytes();
    assert_eq!(compare(&old, base().bytes(), "--supports sBIT").0, 1);
    assert_eq!(compare(&old, base().bytes(), "--supports sBIT --strips").0, 0);
}

/// An animation of 1-bit grey. Each frame is a square of one shade, in the corner. The first is the static image.
fn animation(frames: &[(usize, usize)]) -> File {
    let square = |(side, shade): (usize, usize)| Picture::from_fn(Format::GREY1, side, side, |_, _, _| shade);
    let add = |animation: Animation, &frame| animation.frame(square(frame), Placement::new(0, 0, 0, 0));
    frames[1..].iter().fold(Animation::shown(square(frames[0]), 0, 0), add).file(0)
}

fn still(animation: &File) -> File {
    animation.without(b"acTL").without(b"fcTL").without(b"fdAT")
}

#[test]
fn files_that_are_no_images_are_the_same_only_if_their_bytes_are() {
    assert_eq!(compare("one text file", "another text file", ""), found(2, &[]));
    assert_eq!(compare("one text file", "", "--lossy --strips"), found(2, &[]));
    assert_eq!(compare("one text file", "one text file", ""), found(0, &[]));
    assert_eq!(compare("one text file", "one text file", "--max-decoded 4"), found(0, &[]));
    assert_eq!(compare("one text file", "one text film", "--max-decoded 4"), found(2, &[]));

    let broken = base().resized(b"IDAT", 20);
    assert_eq!(compare(broken.bytes(), broken.with(chunks::text(b"Title", b"x")).bytes(), "").0, 2);
    let [old, new] = [45455, 100000].map(|gamma| broken.with(chunks::gama(gamma)).bytes());
    assert_eq!(compare(old, new, ""), found(1, &["editor.colour-space"]));
}

#[test]
fn json_gives_each_aspect_its_result() {
    let desk = Desk::new();
    let [old, new] = [1, 2].map(|x| base().with(chunks::phys(x, 1, 1)).resized(b"IDAT", 20).bytes());
    let line = desk.write("a.png", old).write("b.png", new).run("compare a.png b.png --format json").exits(1).json();
    let results = ["pixels", "metadata", "orientation"].map(|aspect| line["aspects"][aspect].as_str().unwrap());
    assert_eq!(results, ["not-compared", "different", "same"]);
    desk.run("compare a.png b.png --allow editor.values").exits(2).complains("not compared: pixels");
}

#[test]
fn an_animation_past_a_limit_is_compared_as_far_as_it_can_be() {
    let long = animation(&[(64, 0), (64, 1)].repeat(10));
    let limited = |copy: File| compare(long.bytes(), copy.bytes(), "--max-decoded 100K");
    assert_eq!(limited(still(&long)), found(1, &["editor.animation-kept"]));
    assert_eq!(limited(animation(&[(64, 1), (64, 0)].repeat(10))), found(1, &["editor.pixels"]));
    assert_eq!(limited(animation(&[(64, 0); 20])), found(2, &[]));
}

#[test]
fn an_error_in_an_animation_leaves_its_frames_compared() {
    let sound = animation(&[(8, 0), (8, 1), (4, 0)]);
    let declaring = |file: &File, frames: u32| file.patched(b"acTL", 0, &frames.to_be_bytes()).bytes();
    let too_high = declaring(&sound, 4);
    assert_eq!(compare(&too_high, sound.bytes(), ""), found(0, &[]));
    assert_eq!(compare(&too_high, animation(&[(8, 0)]).bytes(), ""), found(1, &["editor.frames"]));
    assert_eq!(compare(&too_high, still(&sound).bytes(), ""), found(1, &["editor.animation-kept"]));
    assert_eq!(compare(&too_high, sound.patched(b"acTL", 7, &[3]).bytes(), ""), found(1, &["editor.frames"]));
    assert_eq!(compare(&too_high, sound.patched(b"fcTL", 21, &[9]).bytes(), ""), found(1, &["editor.frames"]));

    let cut = sound.edit_nth(b"fdAT", 1, |chunk| chunk.data.truncate(7));
    assert_eq!(compare(cut.bytes(), cut.with(chunks::text(b"Title", b"x")).bytes(), ""), found(0, &[]));
    assert_eq!(compare(cut.bytes(), animation(&[(8, 0)]).bytes(), ""), found(1, &["editor.frames"]));
    assert_eq!(compare(cut.bytes(), animation(&[(8, 0), (2, 1), (4, 0)]).bytes(), ""), found(1, &["editor.frames"]));
    assert_eq!(compare(cut.bytes(), sound.bytes(), ""), found(2, &[]));
    assert_eq!(compare(declaring(&sound, 2), animation(&[(8, 0), (8, 1)]).bytes(), ""), found(2, &[]));
}

#[test]
fn comparing_keeps_within_the_limit_on_memory() {
    // As RGBA the image takes 256 KiB, and to play it takes fourteen times that.
    let old = animation(&[(256, 0), (2, 1)]);
    let new = animation(&[(256, 0), (3, 1)]);
    assert_eq!(compare(old.bytes(), new.bytes(), "--max-decoded 1M"), found(2, &[]));
    assert_eq!(compare(old.bytes(), new.bytes(), "--max-decoded 4M"), found(1, &["editor.frames"]));
    let [black, white] = [0, 1].map(|shade| still(&animation(&[(256, shade)])).bytes());
    assert_eq!(compare(&black, &white, "--max-decoded 260K"), found(2, &[]));
    assert_eq!(compare(&black, &white, "--max-decoded 400K"), found(1, &["editor.pixels"]));
}

#[test]
fn lossy_excuses_other_pixels_but_not_another_size_or_no_motion() {
    let dot = Plan::noise(Format::RGB8, 1, 1).file();
    assert_eq!(compare(base().bytes(), dot.bytes(), "--lossy --strips"), found(1, &["editor.pixels"]));
    let moving = animation(&[(8, 0), (8, 1), (4, 0)]).bytes();
    assert_eq!(compare(&moving, animation(&[(8, 0), (7, 1)]).bytes(), "--lossy"), found(0, &[]));
    assert_eq!(compare(&moving, animation(&[(8, 0)]).bytes(), "--lossy"), found(1, &["editor.animation-kept"]));
    assert_eq!(compare(&moving, animation(&[(1, 0), (1, 1)]).bytes(), "--lossy"), found(1, &["editor.pixels"]));
}

#[test]
fn a_copy_that_gains_an_unknown_critical_chunk_fails() {
    for kind in [b"CrIT", b"CRIT"] {
        for original in [base(), base().resized(b"IDAT", 20)] {
            let copy = original.before(b"IDAT", Chunk::new(kind, [1]));
            assert_eq!(compare(original.bytes(), copy.bytes(), "--lossy --strips").0, 1);
        }
    }
}

/// The forge's profile, which has sRGB's primaries and a power of 2.2, under a name of seven letters.
fn profile(name: &[u8; 7], change: Option<(&[u8], &[u8])>) -> Chunk {
    let mut data = icc::profile(false, b"CC0");
    for (old, new) in [(&b"pngcert"[..], &name[..])].into_iter().chain(change) {
        let start = data.windows(old.len()).position(|window| window == old).unwrap();
        data[start..][..new.len()].copy_from_slice(new);
    }
    chunks::iccp(b"Profile", &data)
}

/// Its red has another X.
fn wide_profile(name: &[u8; 7]) -> Chunk {
    profile(name, Some((b"\0\0\x6f\xa2", b"\0\0\x9c\x18")))
}

fn with_all(chunks: &[Chunk]) -> Vec<u8> {
    chunks.iter().fold(base(), |file, chunk| file.with(chunk.clone())).bytes()
}

#[test]
fn a_lost_colour_space_fails_unless_it_was_as_good_as_srgb() {
    use chunks::{SRGB_POINTS, chrm, cicp, gama, srgb};
    let red_at = |x| chrm([31270, 32900, x, 33000, 30000, 60000, 15000, 6000]);
    let harmful = [
        (vec![wide_profile(b"Studio ")], vec![]),
        (vec![wide_profile(b"sRGB++ ")], vec![]),
        (vec![wide_profile(b"Studio "), gama(45455)], vec![gama(45455)]),
        (vec![profile(b"sRGB v2", None), gama(100000)], vec![gama(100000)]),
        (vec![gama(45556)], vec![]),
        (vec![gama(45455), red_at(64101)], vec![gama(45455)]),
        (vec![gama(45455), red_at(64101)], vec![red_at(64101)]),
        (vec![cicp([9, 16, 0, 1]), srgb(0)], vec![srgb(0)]),
        (vec![srgb(0)], vec![]),
        (vec![srgb(0), gama(45455)], vec![gama(45455)]),
    ];
    for (old, new) in harmful {
        let [old, new] = [old, new].map(|chunks| with_all(&chunks));
        assert_eq!(compare(&old, &new, "--lossy"), found(1, &["editor.colour-space"]));
        assert_eq!(compare(&old, &new, "--strips"), found(0, &[]));
    }
    let harmless = [
        (vec![profile(b"sRGB v2", None)], vec![]),
        (vec![gama(45555)], vec![]),
        (vec![gama(45355), red_at(64100)], vec![]),
        (vec![gama(100000), chrm(SRGB_POINTS)], vec![gama(100000)]),
        (vec![wide_profile(b"Studio "), gama(100000)], vec![wide_profile(b"Studio ")]),
        (vec![cicp([1, 13, 0, 1]), srgb(0)], vec![srgb(0)]),
    ];
    for (old, new) in harmless {
        assert_eq!(compare(with_all(&old), with_all(&new), ""), found(0, &["editor.known-kept"]));
    }
}

#[test]
fn a_new_colour_space_has_to_show_the_same() {
    use chunks::{cicp, gama, srgb};
    let status = |old: &[Chunk], new: &[Chunk]| compare(with_all(old), with_all(new), "--strips").0;
    assert_eq!(status(&[], &[srgb(0)]), 0);
    assert_eq!(status(&[], &[gama(100000)]), 1);
    assert_eq!(status(&[gama(100000)], &[cicp([1, 8, 0, 1])]), 0);
    assert_eq!(status(&[wide_profile(b"Studio ")], &[gama(100000)]), 1);
    assert_eq!(status(&[wide_profile(b"Studio ")], &[cicp([22, 17, 0, 1])]), 2);
}

/// Exif data with one tag. A value of more than four bytes follows the directory.
fn exif(tag: u16, kind: u16, value: &[u32]) -> Chunk {
    let entry = [&tag.to_be_bytes()[..], &kind.to_be_bytes(), &1u32.to_be_bytes()].concat();
    let rest = match value {
        [only] => chunks::be32(&[*only, 0]),
        _ => chunks::be32(&[&[26, 0], value].concat()),
    };
    Chunk::new(b"eXIf", [&b"MM\0*\0\0\0\x08\0\x01"[..], &entry, &rest].concat())
}

#[test]
fn another_orientation_fails_and_strips_excuses_a_lost_one() {
    let orientation = |value: u32| exif(0x112, 3, &[value << 16]);
    let turned = |value| base().with(orientation(value)).bytes();
    let plain = base().bytes();
    for value in 2..=8 {
        assert_eq!(compare(turned(value), &plain, "--lossy").0, 1);
    }
    assert_eq!(compare(turned(6), &plain, "--edition 2").0, 1);
    assert_eq!(compare(turned(6), base().with(exif(0x128, 3, &[2 << 16])).bytes(), "").0, 1);
    assert_eq!(compare(turned(6), &plain, "--strips"), found(0, &[]));
    assert_eq!(compare(turned(1), &plain, ""), found(0, &["editor.known-kept"]));
    assert_eq!(compare(turned(6), turned(3), "--strips"), found(1, &["editor.values"]));
    assert_eq!(compare(&plain, turned(6), "--strips"), found(1, &["editor.values"]));
    assert_eq!(compare(base().after(b"IDAT", orientation(6)).bytes(), turned(6), ""), found(1, &["editor.values"]));
}

#[test]
fn exif_numbers_are_compared_by_value() {
    let with_resolution = |kind, value: &[u32]| base().with(exif(0x11a, kind, value)).bytes();
    let old = with_resolution(5, &[720000, 10000]);
    assert_eq!(compare(&old, with_resolution(5, &[72, 1]), ""), found(0, &[]));
    assert_eq!(compare(&old, with_resolution(4, &[72]), ""), found(0, &[]));
    assert_eq!(compare(&old, with_resolution(5, &[720001, 10000]), ""), found(1, &["editor.values"]));
    assert_eq!(compare(&old, with_resolution(5, &[0, 0]), ""), found(1, &["editor.values"]));
    let signed = |value: [i32; 2]| with_resolution(10, &value.map(|part| part as u32));
    assert_eq!(compare(signed([-2, 6]), signed([1, -3]), ""), found(0, &[]));
    assert_eq!(compare(signed([-2, 6]), signed([1, 3]), ""), found(1, &["editor.values"]));
}

#[test]
fn a_window_that_is_too_small_is_read_and_named() {
    // The zlib header declares 256 bytes, and the second row is a copy of the first, which is longer.
    let with_rows = |seed| {
        let row = Picture::noise(Format::RGBA8, 100, 1, seed).samples;
        let picture = Picture::from_fn(Format::RGBA8, 100, 2, |x, _, channel| row[4 * x + channel].into());
        Plan::from(picture).filters(&[0]).file()
    };
    let narrow = with_rows(0).patched(b"IDAT", 0, &[0x08, 0x1d]).bytes();
    let desk = Desk::new();
    desk.write("a.png", &narrow).write("b.png", with_rows(0).bytes());
    desk.run("compare a.png b.png").exits(0).prints("the original declares a zlib window that is too small");
    assert_eq!(compare(&narrow, with_rows(1).bytes(), ""), found(1, &["editor.pixels"]));
    assert_eq!(compare(with_rows(0).bytes(), &narrow, ""), found(1, &["zlib.window-distance"]));
}

#[test]
fn an_error_in_one_chunk_excuses_nothing_else() {
    let texts = |title: &[u8]| with_all(&[chunks::text(b" Key", b"x"), chunks::text(b"Title", title)]);
    assert_eq!(compare(texts(b"old"), texts(b"new"), ""), found(1, &["editor.text"]));

    let [old, new] = [13, 14].map(|month| with_all(&[chunks::time([2000, month, 1, 0, 0, 0])]));
    assert_eq!(compare(&old, new, ""), found(2, &[]));
    assert_eq!(compare(&old, base().bytes(), ""), found(0, &["editor.known-kept"]));

    let with_alphas =
        |alphas: &[u8]| Plan::noise(Format::INDEX1, 7, 5).file().with(Chunk::new(b"tRNS", alphas)).bytes();
    assert_eq!(compare(with_alphas(&[9; 3]), with_alphas(&[0; 2]), ""), found(2, &[]));
}

#[test]
fn an_allowed_difference_hides_no_other() {
    let clear = |colour| Picture::from_fn(Format::RGBA8, 2, 2, |_, _, channel| if channel == 3 { 0 } else { colour });
    let with_hidden = |colour: usize, delay: u16| {
        let animation = Animation::hidden(clear(0)).frame(clear(colour), Placement::new(0, 0, 0, 0));
        animation.delay([delay, 10]).file(0).bytes()
    };
    let flags = "--allow editor.hidden-colour";
    assert_eq!(compare(with_hidden(5, 1), with_hidden(0, 1), flags), found(0, &[]));
    assert_eq!(compare(with_hidden(5, 1), with_hidden(0, 9), flags), found(1, &["editor.frames"]));
}
