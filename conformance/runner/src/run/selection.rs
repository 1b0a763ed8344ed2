//! The cases that a run's filters pick.

use pngcert_core::case::{Case, Pattern, Suite};
use pngcert_support::{
    Error,
    text::{nearest, printable},
};

/// With no filters, every case. A filter that picks nothing is an error.
pub fn select<'a, E>(suite: &'a Suite<E>, filters: &[String]) -> Result<Vec<&'a Case<E>>, Error> {
    let mut patterns = Vec::new();
    for filter in filters {
        let pattern = Pattern::filter(filter, suite.case(filter).is_some());
        if !suite.cases.iter().any(|case| pattern.matches(&case.id, case.rule.id())) {
            let ids = suite.cases.iter().flat_map(|case| [case.topic(), case.rule.id(), &case.id]);
            return Err(Error::new(format_args!(
                "the filter \"{}\" selects nothing in edition {}{}",
                printable(filter),
                suite.edition,
                nearest(filter, ids)
            )));
        }
        patterns.push(pattern);
    }
    let is_picked = |case: &&Case<E>| {
        patterns.is_empty() || patterns.iter().any(|pattern| pattern.matches(&case.id, case.rule.id()))
    };
    Ok(suite.cases.iter().filter(is_picked).collect())
}
