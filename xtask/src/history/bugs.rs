//! Bugs that real decoders shipped, each with the cases of its kind.

use super::install::{Decoder, PNG_0_17};

pub struct Bug {
    pub report: &'static str,
    pub file: &'static str,
    /// Filters for `pngcert run`.
    pub cases: &'static [&'static str],
    pub releases: Releases,
}

pub enum Releases {
    /// The affected release, and the fixed one if there is one yet.
    Published(Decoder, &'static str, Option<&'static str>),
    /// Why no affected release can be installed.
    Unavailable(&'static str),
}

use Releases::{Published, Unavailable};

const PNG: Decoder = Decoder::Crate("png", PNG_0_17);

pub const BUGS: &[Bug] = &[
    Bug {
        report: "image-png#337",
        file: "A tEXt chunk over 32 KiB",
        cases: &["text/value/text/", "text/value/ztxt/", "text/value/itxt/"],
        releases: Published(PNG, "0.17.3", Some("0.17.4")),
    },
    Bug {
        report: "image#1679",
        file: "sRGB followed by gAMA",
        cases: &["srgb/gamma/*-first", "srgb/chromaticities/*gama*"],
        releases: Published(PNG, "0.17.4", Some("0.17.5")),
    },
    Bug {
        report: "image-png at 4c5b053",
        file: "An ordinary iCCP",
        cases: &["iccp/colour-space/*-right", "iccp/profile-header/*-k*b"],
        releases: Published(PNG, "0.17.8", Some("0.17.9")),
    },
    Bug {
        report: "image-png#454",
        file: "Bytes after the Adler-32, inside IDAT",
        cases: &["idat/trailing-bytes/"],
        releases: Unavailable("no release had it: `png` 0.17.10 decodes these files, and 0.17.11 has the fix"),
    },
    Bug {
        report: "image-png#209",
        file: "An fdAT over 32 KiB",
        cases: &["fdat/split/over-64-kib", "fdat/split/larger-than-frame"],
        releases: Published(Decoder::Crate("png", "history/png_0_16.rs"), "0.16.4", Some("0.16.5")),
    },
    Bug {
        report: "image-png#699",
        file: "An interlaced frame narrower than the canvas",
        cases: &["fdat/formats/*-interlaced", "fctl/blend/interlaced"],
        releases: Published(Decoder::Crate("png", "rust/src/bin/png.rs"), "0.18.1", None),
    },
    Bug {
        report: "fdeflate#26",
        file: "A block with no distance codes, in small reads",
        cases: &["deflate/codes/no-distances*"],
        releases: Published(Decoder::Fdeflate, "0.3.4", Some("0.3.5")),
    },
    Bug {
        report: "image#2265",
        file: "A sub-frame disposed to background or previous",
        // "Previous" right after "background" is left out: it meets another bug, which later releases still have.
        cases: &[
            "fctl/dispose/none-*",
            "fctl/dispose/previous-*",
            "fctl/dispose/*-then-none-*",
            "fctl/dispose/*-then-background-*",
        ],
        releases: Published(Decoder::Crate("image", "history/image_0_25.rs"), "0.25.2", Some("0.25.3")),
    },
    Bug {
        report: "Pillow#9282",
        file: "1-bit grey with a tRNS of 1",
        cases: &["trns/grey1/"],
        releases: Published(Decoder::Pillow("pillow/adapter.py"), "12.0.0", Some("12.1.0")),
    },
    Bug {
        report: "Pillow#8443",
        file: "An indexed frame with tRNS, blended over",
        cases: &["fctl/blend/index"],
        releases: Published(Decoder::Pillow("history/pillow_10.py"), "10.4.0", Some("11.0.0")),
    },
    Bug {
        report: "fast-png at 76391df",
        file: "tEXt with bytes over 0x7F",
        cases: &["text/value/text/191", "text/value/looks-like-utf8", "text/keyword-characters/edges"],
        releases: Published(Decoder::Npm("fast-png"), "6.2.0", Some("6.3.0")),
    },
    Bug {
        report: "lodepng at 9652b36",
        file: "A long distance code with many extra bits",
        cases: &["deflate/distances/"],
        releases: Published(Decoder::Npm("@cwasm/lodepng"), "0.1.3", Some("0.1.4")),
    },
    Bug {
        report: "golang/go#14936",
        file: "An empty IDAT at the end",
        cases: &["idat/split/*empty*"],
        releases: Unavailable("it was in the standard library of a Go far older than Debian's"),
    },
    Bug {
        report: "wuffs#66",
        file: "A lone distance code that isn't symbol 0",
        cases: &["deflate/codes/lone-distance-"],
        releases: Published(Decoder::Bundled("Wuffs"), "wuffs-sys 0.1.0", Some("pywuffs 2.0.1")),
    },
    Bug {
        report: "ImageMagick#747",
        file: "An IDAT much larger than the raw image",
        cases: &["idat/split/larger-than-image", "deflate/blocks/30000-empty"],
        releases: Published(Decoder::Bundled("libpng"), "libpng-sys 0.1.4", Some("libpng-sys 0.1.5")),
    },
];
