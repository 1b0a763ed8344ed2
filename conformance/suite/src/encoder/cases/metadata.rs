//! Values for an encoder to store.

use super::{List, Tuples};
use crate::encoder::Source;
use pngcert_codec::Rule::*;
use pngcert_forge::{Chunk, Rng, chunks, icc};
use pngcert_protocol::Meta;

const MOST: i64 = i32::MAX as i64;
/// Adobe RGB's primaries under D50, so that sRGB can't stand in for them.
const POINTS: [i64; 8] = [34567, 35850, 64000, 33001, 21000, 71000, 15002, 6003];

fn meaning(chunk: Chunk) -> Meta {
    chunk.meta.expect("the forge knows what this chunk means")
}

pub fn text(keyword: &str, text: &str) -> Meta {
    Meta::new("text").string("keyword", keyword).bytes(text.as_bytes())
}

/// One value of each kind that can stand beside the others and suits a picture of these tuples.
pub fn one_of_each(tuples: Tuples) -> Vec<Meta> {
    let colour = [tuples.max / 2, tuples.max / 5, tuples.max];
    let background = Meta::new("bKGD").numbers("value", &colour[..if tuples.channels < 3 { 1 } else { 3 }]);
    let chunks = [
        chunks::gama(55555),
        chunks::chrm(POINTS),
        chunks::iccp(b"Display", &icc::profile(tuples.channels < 3, b"none")),
        chunks::phys(2835, 5670, 1),
        chunks::time([2001, 2, 3, 4, 5, 6]),
        chunks::exif(true),
        chunks::splt(b"Few", 8, &[3, 2, 1]),
    ];
    let texts = [text("Title", "Caf\u{e9}"), text("Author", "\u{3a9}").string("language", "el")];
    chunks.into_iter().map(meaning).chain([background]).chain(texts).collect()
}

/// Of few colours, so that an encoder which makes palettes has to place its chunks around one.
fn picture() -> Source {
    Tuples::RGB8.picture(32, 32, |x, y, channel| ((x * x + 3 * y) % 7 + 1) * [167, 59, 113][channel])
}

pub fn add(list: &mut List) {
    numbers(list);
    texts(list);
    let both = [chunks::chrm(POINTS), chunks::gama(55555)].map(meaning);
    list.group(EncoderChrmGama, "meta/chrm", "Chromaticities are of little use without the gamma.")
        .add("with-gama", picture().with_meta(both));

    let mut group = list.group(EncoderMetadata, "meta/iccp", "A profile is stored whole, before any palette.");
    let long_notice: Vec<u8> = Rng::new(&[]).bytes(100_000).iter().map(|byte| b'a' + byte % 26).collect();
    let profile = |name: &[u8], is_grey, notice: &[u8]| [meaning(chunks::iccp(name, &icc::profile(is_grey, notice)))];
    group.add("rgb", picture().with_meta(profile(b"Display", false, b"none")));
    group.add("grey", Tuples::GREY8.noise(8, 8).with_meta(profile(b"Display", true, b"none")));
    group.add("large", picture().with_meta(profile(b"Display", false, &long_notice)));
    group.add("latin-1-name", picture().with_meta(profile(b"\xc9cran", false, b"none")));
    group.add("long-name", picture().with_meta(profile(&[b'n'; 79], false, b"none")));

    let mut group = list.group(EncoderMetadata, "meta/bkgd", "The background is scaled as the samples are.");
    let scaled = [Tuples::of_depth(1, 3), Tuples::of_depth(2, 4), Tuples::of_depth(3, 5), Tuples::of_depth(4, 12)];
    for tuples in Tuples::native().chain(scaled).chain([Tuples { channels: 3, max: 100 }]) {
        let colour = [tuples.max / 3 + 1, tuples.max / 7, tuples.max];
        let background = Meta::new("bKGD").numbers("value", &colour[..if tuples.channels < 3 { 1 } else { 3 }]);
        group.add(tuples, tuples.noise(24, 24).with_meta([background]));
    }

    let mut group = list.group(EncoderMetadata, "meta/together", "Many chunks, each of which has its place.");
    group.add("few-colours", picture().with_meta(one_of_each(Tuples::RGB8)));
    for tuples in [Tuples::GREY8, Tuples::RGBA16] {
        group.add(tuples, tuples.noise(24, 24).with_meta(one_of_each(tuples)));
    }
    group.add("animated", picture().then(<[u16]>::reverse).with_meta(one_of_each(Tuples::RGB8)));
}

fn numbers(list: &mut List) {
    let mut group = list.group(EncoderMetadata, "meta", "Each field has a value of its own, or one at a boundary.");
    let mut add = |name: &str, chunks: &[Chunk]| {
        group.add(name, picture().with_meta(chunks.iter().cloned().map(meaning)));
    };
    for gamma in [100000, 55555, 220000] {
        add(&format!("gama/{gamma}"), &[chunks::gama(gamma)]);
    }
    for intent in 0..=3 {
        add(&format!("srgb/{intent}"), &[chunks::srgb(intent)]);
    }
    add("cicp/pq", &[chunks::cicp([9, 16, 0, 1])]);
    add("cicp/narrow", &[chunks::cicp([12, 18, 0, 0])]);
    add("mdcv/with-cicp", &[chunks::mdcv(chunks::WIDE_POINTS, 10_000_000, 50), chunks::cicp([9, 16, 0, 1])]);
    add("clli/typical", &[chunks::clli(10_000_000, 2_500_000)]);
    add("phys/metres", &[chunks::phys(2835, 11811, 1)]);
    add("phys/ratio", &[chunks::phys(3, 2, 0)]);
    add("phys/most", &[chunks::phys(MOST, 65536, 1)]);
    add("time/first", &[chunks::time([1996, 1, 1, 0, 0, 0])]);
    add("time/distinct", &[chunks::time([2001, 2, 3, 4, 5, 6])]);
    add("time/last", &[chunks::time([2099, 12, 31, 23, 59, 59])]);
    add("exif/big-endian", &[chunks::exif(true)]);
    add("exif/little-endian", &[chunks::exif(false)]);
    add("splt/8", &[chunks::splt(b"Few", 8, &[300, 2, 1])]);
    add("splt/16", &[chunks::splt(b"Few", 16, &[300, 2, 1])]);
    add("splt/two", &[chunks::splt(b"Few", 8, &[2, 1]), chunks::splt(b"More", 16, &[3, 2, 1])]);
    add("splt/latin-1-name", &[chunks::splt(b"Caf\xe9", 8, &[2, 1])]);
    add("offs/negative", &[chunks::offs(-5, 70000, 0)]);
    add("offs/microns", &[chunks::offs(7, -70000, 1)]);
    add("scal/metres", &[chunks::scal(1, "0.25", "1.5e3")]);
}

fn texts(list: &mut List) {
    let latin1: String = (' '..='~').chain('\u{a1}'..='\u{ff}').collect();
    let long =
        |line: &str, lines: usize| (0..lines).map(|number| format!("{line} {number}")).collect::<Vec<_>>().join("\n");
    let tagged = |body: &str| text("Title", body).string("language", "de-CH").string("translated", "\u{dc}berschrift");
    let mut group = list.group(EncoderText, "text", "A text comes back as it was given, whichever chunk holds it.");
    for (name, values) in [
        ("ascii", vec![text("Title", "A plain title")]),
        ("empty", vec![text("Comment", "")]),
        ("spaces", vec![text("Comment", "  before and after  ")]),
        ("lines", vec![text("Description", "One\n\nThree\n")]),
        ("latin-1", vec![text("Comment", &latin1)]),
        ("long", vec![text("Comment", &long("Line", 200))]),
        ("long-latin-1", vec![text("Comment", &long("R\u{e9}sum\u{e9}", 200))]),
        ("over-64-kib", vec![text("Comment", &long("Line", 8000))]),
        ("keyword-1", vec![text("k", "The shortest keyword")]),
        ("keyword-79", vec![text(&"k".repeat(79), "The longest keyword")]),
        ("keyword-latin-1", vec![text("Caf\u{e9} cr\u{e8}me", "A keyword is Latin-1 in every chunk")]),
        ("keyword-79-latin-1", vec![text(&"\u{e9}".repeat(79), "Its length is counted in Latin-1")]),
        ("same-keyword", vec![text("Comment", "First"), text("Comment", "Second")]),
        ("many", (0..40).map(|number| text(&format!("Key {number}"), &format!("Value {number}"))).collect()),
        ("beyond-latin-1", vec![text("Title", "5 \u{20ac}, \u{65e5}\u{672c}, \u{1f600}")]),
        ("just-beyond-latin-1", vec![text("Title", "\u{ff} and then \u{100}")]),
        ("long-beyond-latin-1", vec![text("Comment", &long("\u{65e5}\u{672c}", 200))]),
        ("keyword-latin-1-text-beyond", vec![text("Caf\u{e9}", "5 \u{20ac}")]),
        ("tagged", vec![tagged("Gr\u{fc}ezi")]),
        ("long-tagged", vec![tagged(&long("Gr\u{fc}ezi", 200))]),
    ] {
        group.add(name, picture().with_meta(values));
    }

    let mut group = list.group(EncoderKeywords, "keyword", "No chunk may have this keyword.");
    for (name, keyword) in [
        ("empty", ""),
        ("80", &"k".repeat(80)),
        ("leading-space", " Title"),
        ("trailing-space", "Title "),
        ("two-spaces", "Two  spaces"),
        ("control", "Two\nlines"),
        ("no-break-space", "No\u{a0}break"),
    ] {
        group.add(name, picture().with_meta([text(keyword, "Text")])).expectation.unfit_keyword = true;
    }
}
