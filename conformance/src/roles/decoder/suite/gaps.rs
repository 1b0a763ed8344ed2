//! Checks that the suite covers the catalogue.

use super::Suite;
use pngcert_codec::{Level, Rule};
use std::collections::HashSet;

/// Boundaries that no case is on, because of the file that it would take.
pub const OUT_OF_REACH: &[(Rule, &str)] = &[
    (Rule::ChunkLengthRange, "A valid chunk of 2^31-1 bytes is a file of 2 GiB."),
    (Rule::IhdrWidthRange, "A valid width of 2^31-1 decodes to 8 GiB."),
    (Rule::IhdrHeightRange, "A valid height of 2^31-1 decodes to 8 GiB."),
    (Rule::HeadSizeRange, "A valid side of 2^31-1 decodes to 8 GiB."),
    (Rule::ActlFramesRange, "2^31-1 frames take over 100 GB, and their sequence numbers would pass 2^31-1 first."),
    (Rule::DeflateData, "It is reported only past 8 MiB of compressed data. Tests reach it with a lower limit."),
];

/// What the suite lacks: cases for a rule, a twin for a broken case, or an id of its own for any.
pub fn gaps(suite: &Suite) -> Vec<String> {
    let (mut gaps, mut ids) = (Vec::new(), HashSet::new());
    for (rule, level) in Rule::ALL
        .iter()
        .filter(|&&rule| rule != Rule::DeflateData)
        .filter_map(|&rule| Some((rule, rule.level(suite.edition)?)))
    {
        let has =
            |is_broken| suite.cases.iter().any(|case| case.rule == rule && case.findings.contains(&rule) == is_broken);
        gaps.extend((!has(false)).then(|| format!("{rule} has no valid case")));
        gaps.extend((!has(true) && level != Level::Decoder).then(|| format!("{rule} has no broken case")));
    }
    for case in &suite.cases {
        let is_portable = case.id.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'/'));
        gaps.extend(
            (!is_portable || !ids.insert(&case.id))
                .then(|| format!("{} is taken, or is no portable file name", case.id)),
        );
        gaps.extend(
            (case.findings.contains(&case.rule) && case.expectation.twin.is_none())
                .then(|| format!("{} has no twin", case.id)),
        );
    }
    gaps
}
