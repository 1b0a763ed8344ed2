//! The columns of the matrix.

use pngcert::{CaseResult, internal::Place};

/// Each column with the first parts of its rules' ids.
const NAMED: &[(&str, &[&str])] = &[
    ("Framing", &["signature", "chunk", "iend", "cgbi"]),
    ("Header", &["ihdr"]),
    ("Pixels", &["image", "filter", "interlace"]),
    ("Deflate", &["idat", "zlib", "deflate"]),
    ("Palette", &["plte"]),
    ("tRNS", &["trns"]),
    ("Colour", &["colour", "gama", "chrm", "srgb", "iccp", "cicp", "mdcv", "clli", "sbit"]),
    ("Text", &["text", "ztxt", "itxt"]),
    ("APNG", &["actl", "fctl", "fdat"]),
];
const REST: &str = "Other";

pub fn columns() -> impl Iterator<Item = &'static str> {
    NAMED.iter().map(|(column, _)| *column).chain([REST])
}

pub fn column_of(case: &CaseResult) -> &'static str {
    let is_static_image = case.expected.starts_with(&Place::StaticImage.to_string());
    let topic = if is_static_image { "image" } else { case.rule.split('.').next().unwrap_or_default() };
    NAMED.iter().find(|(_, topics)| topics.contains(&topic)).map_or(REST, |(column, _)| column)
}
