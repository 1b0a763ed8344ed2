//! Known chunks beside an image that invites no other format. The values are ones that a careless round trip changes.

use super::{List, base, is_too_new, loose};
use crate::{decoder::cases::everything, equivalence::is_text};
use pngcert_codec::{
    ChunkType, Edition,
    Rule::{self, *},
};
use pngcert_forge::{Chunk, Format, Picture, Rng, chunks::*, icc};

/// The chromaticities of a wide gamut, none of them round.
const OTHER_POINTS: [i64; 8] = [34567, 35851, 73469, 26531, 15963, 84037, 3661, 11];

pub fn add(list: &mut List) {
    texts(list);
    colour_spaces(list);
    values(list);
    palettes(list);
    high_bits(list);
    crowds(list);
}

fn add_each(list: &mut List, topic: &str, rule: Rule, cases: Vec<(&str, &str, Vec<Chunk>)>) {
    for (id, reason, chunks) in cases {
        list.add(&format!("{topic}/{id}"), rule, reason, &base(Format::RGB8).with_all(chunks));
    }
}

/// No keyword is one that a tool is apt to set, such as Comment, Software or Title.
fn texts(list: &mut List) {
    let latin1: Vec<u8> = (0x20..=0x7e).chain(0xa1..=0xff).collect();
    let long: Vec<u8> = (0..7000).flat_map(|line| format!("Line {line:04}\n").into_bytes()).collect();
    let greek = "Κείμενο 🙂".as_bytes();
    let cases = vec![
        ("plain", "A short text.", vec![text(b"Source", b"A pinhole camera")]),
        ("latin1", "Every printable character of Latin-1.", vec![text(b"Cl\xe9", &latin1)]),
        ("latin1-compressed", "The same in zTXt.", vec![ztxt(b"Cl\xe9", &latin1)]),
        ("like-utf8", "Latin-1 that is valid UTF-8 too.", vec![text(b"Source", "café".as_bytes())]),
        ("empty", "A keyword with no text.", vec![text(b"Source", b"")]),
        ("blanks", "Blanks and line ends at both ends.", vec![text(b"Source", b" \n one\n\ntwo \n")]),
        (
            "longest-keyword",
            "A keyword of 79 characters, with spaces.",
            vec![text(&b"Key word ".repeat(9)[..79], b"x y")],
        ),
        ("long", "A text of over 64 KiB, which invites compression.", vec![text(b"Disclaimer", &long)]),
        ("long-compressed", "It inflates to over 64 KiB.", vec![ztxt(b"Disclaimer", &long)]),
        ("short-compressed", "It is smaller uncompressed.", vec![ztxt(b"Source", b"x")]),
        ("one-keyword", "Three texts share a keyword.", [b"a", b"b", b"c"].map(|one| text(b"Source", one)).into()),
        ("keyword-case", "Two keywords differ in case.", vec![text(b"Batch", b"a"), text(b"batch", b"b")]),
        ("utf8", "Text beyond Latin-1.", vec![itxt(b"Source", 0, "", b"", greek)]),
        ("utf8-within-latin1", "UTF-8 that tEXt could hold.", vec![itxt(b"Source", 0, "", b"", "café".as_bytes())]),
        (
            "utf8-compressed",
            "Compressed text beyond Latin-1.",
            vec![itxt(b"Source", 1, "el", greek, &greek.repeat(99))],
        ),
        ("language", "ASCII in iTXt, with a language.", vec![itxt(b"Source", 0, "de-CH", b"Quelle", b"Kamera")]),
        ("translated", "A translated keyword alone.", vec![itxt(b"Source", 0, "", b"Quelle", b"Kamera")]),
        (
            "languages",
            "One keyword in two languages.",
            vec![itxt(b"Warning", 0, "en", b"", b"Wet paint"), itxt(b"Warning", 0, "nl", b"", b"Pas geverfd")],
        ),
    ];
    add_each(list, "text", EditorText, cases);
    for chunk in [text(b"Source", b"Late"), ztxt(b"Source", b"Late"), itxt(b"Source", 0, "en", b"", b"Late")] {
        let id = format!("text/{}-after-idat", chunk.kind.escape_ascii().to_string().to_lowercase());
        list.add(&id, EditorText, "Text after the image data.", &base(Format::RGB8).after(b"IDAT", chunk));
    }
}

fn colour_spaces(list: &mut List) {
    let profile = |notice: &[u8]| iccp(b"Studio", &icc::profile(false, notice));
    let cases = vec![
        ("gama-linear", "A gamma far from sRGB's.", vec![gama(100000)]),
        ("gama-odd", "A gamma that is the inverse of no round number.", vec![gama(55557)]),
        ("gama-near-srgb", "A gamma of 1/2.2, and no more.", vec![gama(45455)]),
        ("chrm", "A wide gamut, with a gamma of 1/2.2.", vec![gama(45455), chrm(OTHER_POINTS)]),
        ("chrm-linear", "sRGB's primaries, with another gamma.", vec![gama(100000), chrm(SRGB_POINTS)]),
        ("srgb", "sRGB alone, which gAMA and cHRM can't stand in for.", vec![srgb(0)]),
        ("srgb-intent", "sRGB with another intent than the first.", vec![srgb(3)]),
        ("srgb-fallback", "sRGB with its gAMA and cHRM.", vec![gama(45455), chrm(SRGB_POINTS), srgb(1)]),
        ("iccp", "A profile that is near sRGB.", vec![profile(b"CC0")]),
        ("iccp-large", "A profile of over 64 KiB.", vec![profile(&b"No rights. ".repeat(6000))]),
        ("iccp-fallback", "A profile with gAMA.", vec![gama(45455), profile(b"CC0")]),
        ("cicp", "BT.2100 with PQ.", vec![cicp([9, 16, 0, 1])]),
        ("cicp-narrow", "BT.709 in the narrow range.", vec![cicp([1, 1, 0, 0])]),
        ("cicp-fallback", "cICP with a profile for older viewers.", vec![cicp([12, 13, 0, 1]), profile(b"CC0")]),
    ];
    add_each(list, "colour", EditorColourSpace, cases);
}

fn values(list: &mut List) {
    // Two tags: a camera's model, whose text comes last, and the orientation.
    const TURNED: &[u8] = b"MM\0*\0\0\0\x08\0\x02\
        \x01\x10\0\x02\0\0\0\x08\0\0\0\x26\
        \x01\x12\0\x03\0\0\0\x01\0\x06\0\0\
        \0\0\0\0Pinhole\0";
    let cases = vec![
        ("phys", "A density that is no whole number of dots an inch.", vec![phys(2850, 11801, 1)]),
        ("phys-ratio", "Pixels of a shape, and no size.", vec![phys(3, 7, 0)]),
        ("phys-largest", "More digits than a float has.", vec![phys(0x7fff_ffff, 16_777_217, 1)]),
        ("offs", "A negative offset.", vec![offs(-70000, 9, 1)]),
        ("scal", "More digits than a float has.", vec![scal(1, "1.23456789012e-7", "40075016.686")]),
        ("pcal", "A calibration.", vec![pcal(b"Height", [-9, 70000], 1, b"m", &["-1.0000001", "2e3", "0.5"])]),
        ("ster", "A stereo pair.", vec![ster(1)]),
        ("splt", "Two suggested palettes.", vec![splt(b"Few", 8, &[9, 5]), splt(b"Fine", 16, &[7, 7, 0])]),
        ("gif", "What came from a GIF file.", vec![gifg(), gifx(b"PNGCERT1", b"\0data\xff")]),
        ("exif", "Exif data that turns the image.", vec![Chunk::new(b"eXIf", TURNED)]),
        ("exif-little-endian", "Exif data in the other byte order.", vec![exif(false)]),
        ("hdr", "Mastering data.", vec![cicp([9, 16, 0, 1]), mdcv(WIDE_POINTS, 40000001, 5), clli(10000001, 2500001)]),
    ];
    add_each(list, "values", EditorValues, cases);

    let stamp = || time([1999, 12, 31, 23, 59, 58]);
    const STAMP: &str = "tIME is to stay as it is, unless the image data changes.";
    list.add("time/before-idat", EditorTime, STAMP, &base(Format::RGB8).with(stamp()));
    list.add("time/after-idat", EditorTime, STAMP, &base(Format::RGB8).after(b"IDAT", stamp()));
}

fn palettes(list: &mut List) {
    let file = base(Format::RGBA8).with(plte(5)).with(bkgd(Format::RGBA8, &[1, 2, 3])).with(hist(&[9, 1, 700, 40, 3]));
    let reason = "The suggested palette was made for this background.";
    list.add("values/suggested-palette", EditorSuggestedPalette, reason, &file);
}

/// #11tRNS, #11bKGD: since the Third Edition the bits above the depth may be set, and have to be masked.
fn high_bits(list: &mut List) {
    if list.edition < Edition::Third {
        return;
    }
    for format in [Format::GREY4, Format::GREY8, Format::RGB8] {
        let picture = Picture::from_fn(format, 32, 24, |x, y, _| (x + y) % 3 + 1);
        let colour = vec![2; format.channels()];
        let file = loose(picture.with_transparency(&colour)).file().with(bkgd(format, &colour));
        for (name, kind, rule, finding) in
            [("trns", b"tRNS", EditorPixels, TrnsHighBits), ("bkgd", b"bKGD", EditorBackground, BkgdHighBits)]
        {
            let id = format!("values/{name}-high-bits-{format}");
            let reason = "The colour has bits set above the image's depth, which don't count.";
            if let Some(case) = list.add(&id, rule, reason, &file.patched(kind, 0, &[0xff])) {
                case.findings.push(finding);
            }
        }
    }
}

/// Every chunk at once, in the first and in the last of its legal places.
fn crowds(list: &mut List) {
    for format in [Format::GREY4, Format::RGB16, Format::INDEX8, Format::RGBA8] {
        let file = base(format);
        let mut chunks = everything(&file, &Rng::new(&[format.depth.into()]));
        // A text may be one that a tool was asked to set.
        chunks.retain(|chunk| !is_too_new(chunk.kind, list.edition) && !is_text(ChunkType(chunk.kind)));
        let early = chunks.iter().fold(file.clone(), |file, chunk| {
            let first_place = file.legal_places(&chunk.kind)[0];
            file.inserted(first_place, chunk.clone())
        });
        let late = chunks.into_iter().fold(file, |file, chunk| file.anywhere(chunk, 0));
        let reason = "A chunk of each type, each as early as it may be.";
        list.add(&format!("all-chunks/{format}-early"), EditorValidFile, reason, &early);
        let reason = "A chunk of each type, each as late as it may be.";
        list.add(&format!("all-chunks/{format}-late"), EditorKnownKept, reason, &late);
    }
    let profile = base(Format::INDEX8).with(iccp(b"Studio", &icc::profile(false, b"CC0")));
    list.add("all-chunks/profile-and-palette", EditorValidFile, "iCCP has to stay before PLTE.", &profile);
}
