//! The editor's cases, one file a topic.

mod animation;
mod decoding;
mod dependants;
mod invalid;
mod known;
mod list;
mod random;
mod reductions;
mod unknown;

pub use {list::loose, random::Recipe};

use super::Suite;
use list::{List, base, is_too_new};
use pngcert_codec::Edition;
use unknown::{CRITICAL, SAFE, UNSAFE, invented};

/// The sixth draft has no editors, and so no cases.
pub fn suite(edition: Edition) -> Suite {
    let mut list = List { edition, cases: Vec::new() };
    if edition != Edition::Draft6 {
        unknown::add(&mut list);
        known::add(&mut list);
        reductions::add(&mut list);
        animation::add(&mut list);
        invalid::add(&mut list);
        decoding::add(&mut list);
    }
    Suite { edition, cases: list.cases }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::{
        comparison::ParsedFile,
        expectation::{Case, Duty},
    };
    use pngcert_codec::{Level, Reader};
    use pngcert_core::role::Recipe as _;

    /// The judge compares an output with the codec's reading of the input, which has to be what the forge drew.
    fn assert_is_read_as_made(case: &Case, reader: &mut Reader) {
        let parsed = ParsedFile::new(&case.bytes, reader, case.edition);
        let is_fault = |rule: &_| matches!(pngcert_codec::Rule::level(*rule, case.edition), Some(Level::Shall));
        let mut faults: Vec<_> = parsed.report.findings.iter().map(|finding| finding.rule).filter(is_fault).collect();
        faults.dedup();
        assert_eq!(faults, case.findings.iter().copied().filter(is_fault).collect::<Vec<_>>(), "{}", case.id);
        if case.expectation.duty == Duty::Preserve {
            assert!(parsed.images().eq(case.expectation.images.iter().map(|image| (**image).clone())), "{}", case.id);
        }
    }

    #[test]
    fn each_input_is_what_it_was_made_to_be() {
        for edition in [Edition::V1_0, Edition::Third] {
            let mut reader = Reader::new(edition);
            suite(edition).cases.iter().for_each(|case| assert_is_read_as_made(case, &mut reader));
            for index in 0..1000 {
                let recipe = Recipe::numbered(1, index);
                assert_is_read_as_made(&recipe.case(edition), &mut reader);
                recipe
                    .plainer()
                    .iter()
                    .take(3)
                    .for_each(|step| assert_is_read_as_made(&step.case(edition), &mut reader));
            }
        }
    }
}
