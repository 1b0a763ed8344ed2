//! Checks that the suite covers the catalogue.

use super::Suite;
use pngcert_codec::{Party, Rule};

/// Boundaries that no case is on, because of the file that it would take.
pub const OUT_OF_REACH: &[(Rule, &str)] = &[
    (Rule::ChunkLengthRange, "A valid chunk of 2^31-1 bytes is a file of 2 GiB."),
    (Rule::IhdrWidthRange, "A valid width of 2^31-1 decodes to 8 GiB."),
    (Rule::IhdrHeightRange, "A valid height of 2^31-1 decodes to 8 GiB."),
    (Rule::HeadSizeRange, "A valid side of 2^31-1 decodes to 8 GiB."),
    (Rule::ActlFramesRange, "2^31-1 frames take over 100 GB, and their sequence numbers would pass 2^31-1 first."),
    (Rule::DeflateData, "It is reported only past 8 MiB of compressed data. Tests reach it with a lower limit."),
];

/// What the suite lacks: cases for a rule, or a twin for a broken case.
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
    for case in &suite.cases {
        if case.findings.contains(&case.rule) && case.expectation.twin.is_none() {
            gaps.push(format!("{} has no twin", case.id));
        }
    }
    gaps
}
