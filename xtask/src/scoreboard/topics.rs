//! The columns of the matrix.

use pngcert::{CaseResult, internal::Place};
use pngcert_codec::{Rule, Subject};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Column {
    Framing,
    Header,
    Pixels,
    Deflate,
    Palette,
    Transparency,
    Colour,
    Text,
    Animation,
    Other,
}

/// Each column with its heading, from left to right.
pub const COLUMNS: [(Column, &str); 10] = [
    (Column::Framing, "Framing"),
    (Column::Header, "Header"),
    (Column::Pixels, "Pixels"),
    (Column::Deflate, "Deflate"),
    (Column::Palette, "Palette"),
    (Column::Transparency, "tRNS"),
    (Column::Colour, "Colour"),
    (Column::Text, "Text"),
    (Column::Animation, "APNG"),
    (Column::Other, "Other"),
];

pub fn column_of(case: &CaseResult) -> Column {
    // A wrong static image is no fault in playing the animation that it comes with.
    if case.place == Some(Place::StaticImage) {
        return Column::Pixels;
    }
    Rule::from_id(&case.rule).map_or(Column::Other, |rule| column_about(rule.subject()))
}

fn column_about(subject: Subject) -> Column {
    match subject {
        Subject::Signature | Subject::Framing => Column::Framing,
        Subject::Image | Subject::Filtering | Subject::Interlacing => Column::Pixels,
        Subject::Zlib | Subject::Deflate => Column::Deflate,
        Subject::ColourSpace | Subject::Display => Column::Colour,
        Subject::Animation(_) => Column::Animation,
        Subject::Critical(chunk) | Subject::Ancillary(chunk) => match &chunk.0 {
            b"IEND" | b"CgBI" => Column::Framing,
            b"IHDR" => Column::Header,
            b"IDAT" => Column::Deflate,
            b"PLTE" => Column::Palette,
            b"tRNS" => Column::Transparency,
            b"gAMA" | b"cHRM" | b"sRGB" | b"iCCP" | b"cICP" | b"mDCV" | b"cLLI" | b"sBIT" => Column::Colour,
            b"tEXt" | b"zTXt" | b"iTXt" => Column::Text,
            _ => Column::Other,
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn a_wrong_static_image_counts_against_pixels_and_a_wrong_frame_against_animation() {
        let column = |place: Place| {
            let result =
                json!({ "id": "", "rule": "fdat.formats", "verdict": "fail", "place": place, "bytes": 0, "index": 0 });
            column_of(&serde_json::from_value(result).unwrap())
        };
        assert_eq!(column(Place::StaticImage), Column::Pixels);
        assert_eq!(column(Place::Frame(1)), Column::Animation);
    }
}
