//! The few topics by which a report and the scoreboard count cases.

use super::{CaseResult, Summary};
use pngcert_codec::{Party, Rule, Subject};
use pngcert_core::verdict::Place;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Topic {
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

/// One line of the table by topic.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TopicSummary {
    pub topic: String,
    pub pass: usize,
    pub fail: usize,
    pub advisory: usize,
    pub skip: usize,
}

impl Topic {
    /// Each topic with its heading, in the order of a table.
    pub const ALL: [(Self, &str); 10] = [
        (Self::Framing, "Framing"),
        (Self::Header, "Header"),
        (Self::Pixels, "Pixels"),
        (Self::Deflate, "Deflate"),
        (Self::Palette, "Palette"),
        (Self::Transparency, "tRNS"),
        (Self::Colour, "Colour"),
        (Self::Text, "Text"),
        (Self::Animation, "APNG"),
        (Self::Other, "Other"),
    ];

    pub fn of(case: &CaseResult) -> Self {
        // A wrong static image is no fault in playing the animation that it comes with.
        if case.place == Some(Place::StaticImage) {
            return Self::Pixels;
        }
        match Rule::from_id(case.blamed_rule()).map(|rule| (rule.subject(), rule.binds())) {
            // A writer's rules on chunks in general are about what those hold, or whether they stay.
            None | Some((Subject::Framing, Party::Encoder | Party::Editor)) => Self::Other,
            Some((subject, _)) => Self::about(subject),
        }
    }

    fn about(subject: Subject) -> Self {
        match subject {
            Subject::Signature | Subject::Framing => Self::Framing,
            Subject::Image | Subject::Filtering | Subject::Interlacing => Self::Pixels,
            Subject::Zlib | Subject::Deflate => Self::Deflate,
            Subject::ColourSpace | Subject::Display => Self::Colour,
            Subject::Animation(_) => Self::Animation,
            Subject::Critical(chunk) | Subject::Ancillary(chunk) => match &chunk.0 {
                b"IEND" | b"CgBI" => Self::Framing,
                b"IHDR" => Self::Header,
                b"IDAT" => Self::Deflate,
                b"PLTE" => Self::Palette,
                b"tRNS" => Self::Transparency,
                b"gAMA" | b"cHRM" | b"sRGB" | b"iCCP" | b"cICP" | b"mDCV" | b"cLLI" | b"sBIT" => Self::Colour,
                b"tEXt" | b"zTXt" | b"iTXt" => Self::Text,
                _ => Self::Other,
            },
        }
    }
}

/// A line for each topic that has a case.
pub fn table(cases: &[CaseResult]) -> Vec<TopicSummary> {
    let topics: Vec<_> = cases.iter().map(Topic::of).collect();
    let line = |&(topic, heading): &(Topic, &str)| {
        let cases = cases.iter().zip(&topics).filter(|(_, its)| **its == topic).map(|(case, _)| case);
        let Summary { pass, fail, advisory, skip, .. } = Summary::of(cases);
        TopicSummary { topic: heading.into(), pass, fail, advisory, skip }
    };
    Topic::ALL.iter().filter(|(topic, _)| topics.contains(topic)).map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn a_wrong_static_image_counts_against_pixels_and_a_wrong_frame_against_animation() {
        let topic = |place: Place| {
            let result =
                json!({ "id": "", "rule": "fdat.formats", "verdict": "fail", "place": place, "bytes": 0, "index": 0 });
            Topic::of(&serde_json::from_value(result).unwrap())
        };
        assert_eq!(topic(Place::StaticImage), Topic::Pixels);
        assert_eq!(topic(Place::Frame(1)), Topic::Animation);
    }
}
