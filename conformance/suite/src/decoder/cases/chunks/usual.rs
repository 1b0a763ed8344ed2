//! The values that real files carry. A decoder may know one value of a chunk by heart, or hold the others to a range of
//! its own, and no boundary shows that.

use crate::decoder::cases::{Suite, base, base_of};
use pngcert_codec::Rule::{self, *};
use pngcert_forge::{Chunk, Format, chunks::*, icc::profile};

const REASON: &str = "Values that ordinary programs write.";

pub fn add(suite: &mut Suite) {
    colour(suite);
    video(suite);
    sizes(suite);
    texts(suite);
    palettes(suite);
    private_chunks(suite);
}

/// A case for each chunk, in the folder `usual` of its rule's topic.
fn each<const N: usize>(suite: &mut Suite, rule: Rule, chunks: [(&str, Chunk); N]) {
    let mut group = suite.group(rule, REASON);
    group.under(format_args!("{}/usual", rule.subject().name()));
    for (name, chunk) in chunks {
        let needs_codes = &chunk.kind == b"mDCV" || &chunk.kind == b"cLLI";
        let file = if needs_codes { base().with(cicp([9, 16, 0, 1])) } else { base() };
        group.valid(name, file.with(chunk));
    }
}

fn colour(suite: &mut Suite) {
    // White, red, green and blue.
    let spaces = [
        ("srgb-rounded-down", [31269, 32899, 63999, 33001, 30000, 60000, 15000, 5999]),
        ("adobe-rgb", [31270, 32900, 64000, 33000, 21000, 71000, 15000, 6000]),
        ("display-p3", [31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000]),
        ("dci-p3", [31400, 35100, 68000, 32000, 26500, 69000, 15000, 6000]),
        ("bt2020", [31270, 32900, 70800, 29200, 17000, 79700, 13100, 4600]),
        ("ntsc-1953", [31006, 31616, 67000, 33000, 21000, 71000, 14000, 8000]),
        // Its blue is all but 0 in y, and x + y is 1 in its red and green.
        ("prophoto", [34570, 35850, 73470, 26530, 15960, 84040, 3660, 10]),
        // x + y is above 1 in its red.
        ("acescg", [32168, 33767, 71300, 29300, 16500, 83000, 12800, 4400]),
    ];
    each(suite, ChrmValueRange, spaces.map(|(name, points)| (name, chrm(points))));

    let gammas = [
        ("2-2-rounded-down", 45454),
        ("2-2-as-0-45", 45000),
        ("adobe-rgb", 45471),
        ("2-0", 50000),
        ("1-8", 55556),
        ("2-4", 41667),
        ("2-6", 38462),
        ("2-8", 35714),
    ];
    each(suite, GamaValueRange, gammas.map(|(name, gamma)| (name, gama(gamma))));

    let names = [("icc", "icc"), ("icc-profile", "ICC Profile"), ("srgb", "sRGB IEC61966-2.1"), ("p3", "Display P3")];
    let named = |(id, name): (&'static str, &str)| (id, iccp(name.as_bytes(), &profile(false, b"CC0")));
    each(suite, IccpNameCharacters, names.map(named));
}

fn video(suite: &mut Suite) {
    let codes = [
        ("display-p3", [12, 13, 0, 1]),
        ("bt709", [1, 1, 0, 1]),
        ("bt709-narrow", [1, 1, 0, 0]),
        ("linear", [1, 8, 0, 1]),
        ("bt2020", [9, 14, 0, 1]),
        ("p3-pq", [12, 16, 0, 1]),
        ("pq-narrow", [9, 16, 0, 0]),
    ];
    each(suite, CicpRangeFlag, codes.map(|(name, codes)| (name, cicp(codes))));

    // Red, green, blue and white, and then luminances in ten-thousandths of a nit.
    let p3 = [34000, 16000, 13250, 34500, 7500, 3000, 15635, 16450];
    let bt709 = [32000, 16500, 15000, 30000, 7500, 3000, 15635, 16450];
    let displays = [
        ("p3-1000-nits", mdcv(p3, 10_000_000, 1)),
        ("p3-4000-nits", mdcv(p3, 40_000_000, 50)),
        ("bt709-100-nits", mdcv(bt709, 1_000_000, 500)),
        ("bt2020-10000-nits", mdcv(WIDE_POINTS, 100_000_000, 0)),
    ];
    each(suite, MdcvValueRange, displays);
    let levels = [
        ("unknown", clli(0, 0)),
        ("203-nits", clli(2_030_000, 0)),
        ("1000-and-400-nits", clli(10_000_000, 4_000_000)),
        ("10000-nits", clli(100_000_000, 10_000_000)),
    ];
    each(suite, ClliValueRange, levels);
}

fn sizes(suite: &mut Suite) {
    let densities = [
        ("72-dpi", phys(2835, 2835, 1)),
        ("72-dpi-rounded-down", phys(2834, 2834, 1)),
        ("96-dpi", phys(3780, 3780, 1)),
        ("96-dpi-rounded-down", phys(3779, 3779, 1)),
        ("144-dpi", phys(5669, 5669, 1)),
        ("300-dpi", phys(11811, 11811, 1)),
        ("2400-dpi", phys(94488, 94488, 1)),
        ("fax", phys(8031, 3858, 1)),
        ("square", phys(1, 1, 0)),
        ("72-without-unit", phys(72, 72, 0)),
        ("ntsc", phys(11, 10, 0)),
    ];
    each(suite, PhysUnit, densities);
    let offsets = [("origin", offs(0, 0, 0)), ("off-the-page", offs(-120, -8, 0)), ("an-inch", offs(25400, 25400, 1))];
    each(suite, OffsUnit, offsets);
    let scales = [
        ("72-dpi", scal(1, "0.000352778", "0.000352778")),
        ("micrograph", scal(1, "6.45E-08", "6.45E-08")),
        ("arc-second", scal(2, "4.84813681e-06", "4.84813681e-06")),
    ];
    each(suite, ScalFloat, scales);
    each(suite, PcalFloat, [("elevation", pcal(b"Elevation", [0, 65535], 0, b"m", &["-10994.0", "19843.0"]))]);
    each(suite, TimeFullYear, [("1995", time([1995, 1, 31, 0, 0, 0])), ("2038", time([2038, 1, 19, 3, 14, 8]))]);
    each(suite, ExifHeader, [("screenshot", screenshot_exif())]);
}

/// A resolution, and a second directory with the size in pixels.
fn screenshot_exif() -> Chunk {
    const SHORT: u32 = 3;
    const LONG: u32 = 4;
    const RATIONAL: u32 = 5;
    // A count, entries of a tag, a type, a count of 1 and a value or an offset, and no next directory.
    let directory = |entries: &[(u32, u32, u32)]| {
        let fields: Vec<_> = entries.iter().flat_map(|&(tag, kind, value)| [tag << 16 | kind, 1, value]).collect();
        [&[0, entries.len() as u8][..], &be32(&fields), &[0; 4]].concat()
    };
    let first = directory(&[(0x11a, RATIONAL, 62), (0x11b, RATIONAL, 70), (0x128, SHORT, 2 << 16), (0x8769, LONG, 78)]);
    let second = directory(&[(0xa002, LONG, 7), (0xa003, LONG, 5)]);
    let data = [&b"MM\0*\0\0\0\x08"[..], &first, &be32(&[144, 1, 144, 1]), &second].concat();
    Chunk::new(b"eXIf", &data[..]).means(pngcert_protocol::Meta::new("eXIf").bytes(&data))
}

fn texts(suite: &mut Suite) {
    let settings = b"a lighthouse, (dusk:1.2)\nSteps: 20, Seed: 4294967295, Size: 7x5";
    let plain = [
        ("software", text(b"Software", b"pngcert 0.1 (https://example.org/)")),
        ("copyright", text(b"Copyright", b"\xa9 2024 Example")),
        ("date-create", text(b"date:create", b"2024-02-29T12:34:56+00:00")),
        ("thumbnail-uri", text(b"Thumb::URI", b"file:///home/user/My%20Photo.png")),
        ("settings", text(b"parameters", settings)),
        ("json", text(b"workflow", br#"{"nodes": [{"id": 1, "title": "a \"b\" \u00e9"}]}"#)),
    ];
    each(suite, TextValue, plain);
    each(suite, ZtxtMethod, [("settings", ztxt(b"parameters", settings))]);
    let international = [
        ("no-language", itxt(b"Description", 0, "", b"", "Smile \u{1f642}".as_bytes())),
        ("default-language", itxt(b"Title", 0, "x-default", b"", b"Untitled")),
        ("japanese", itxt(b"Title", 0, "ja-JP", "題名".as_bytes(), "灯台".as_bytes())),
    ];
    each(suite, ItxtUtf8, international);
}

fn palettes(suite: &mut Suite) {
    let mut group = suite.group(BkgdLength, REASON);
    for format in [Format::GREYA8, Format::RGBA8, Format::RGBA16] {
        for (name, level) in [("black", 0), ("white", format.max())] {
            let colour = vec![level; format.channels() - 1];
            group
                .under("bkgd/usual")
                .valid(format_args!("{format}-{name}"), base_of(format).with(bkgd(format, &colour)));
        }
    }
    // Programs that know no frequencies write zeros.
    each(suite, SpltLength, [("216-colours", splt(b"web safe", 8, &[0; 216]))]);
}

fn private_chunks(suite: &mut Suite) {
    let mut group = suite.group(ChunkUnknown, "Private chunks that are common, with data of our own.");
    group.under("chunk/usual").twin(&base());
    for (kind, data) in [
        (b"vpAg", [&be32(&[7, 5])[..], &[0]].concat()),
        (b"mkBF", [&[0xfa, 0xde, 0xca, 0xfe][..], &[0; 68]].concat()),
        (b"caBX", [&be32(&[8])[..], b"jumb"].concat()),
    ] {
        group.broken(String::from_utf8_lossy(kind).to_lowercase(), base().with(Chunk::new(kind, data)));
    }
}
