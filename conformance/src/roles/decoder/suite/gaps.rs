//! Checks that the suite covers the catalogue.

use super::Suite;
use pngcert_codec::{Party, Rule};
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
    let mut gaps = Vec::new();
    for &rule in Rule::ALL {
        if rule == Rule::DeflateData || rule.level(suite.edition).is_none() {
            continue;
        }
        let can_be_broken = match rule.binds() {
            Party::Datastream => true,
            Party::Decoder => false,
            // These have suites of their own.
            Party::Encoder | Party::Editor => continue,
        };
        let cases = || suite.cases.iter().filter(|case| case.rule == rule);
        if cases().all(|case| case.findings.contains(&rule)) {
            gaps.push(format!("{rule} has no valid case"));
        }
        if can_be_broken && !cases().any(|case| case.findings.contains(&rule)) {
            gaps.push(format!("{rule} has no broken case"));
        }
    }
    let mut ids = HashSet::new();
    for case in &suite.cases {
        let is_portable = case.id.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'/'));
        if !is_portable || !ids.insert(&case.id) {
            gaps.push(format!("{} is taken, or is no portable file name", case.id));
        }
        if case.findings.contains(&case.rule) && case.expectation.twin.is_none() {
            gaps.push(format!("{} has no twin", case.id));
        }
    }
    gaps
}
