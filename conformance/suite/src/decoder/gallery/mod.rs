//! What the gallery shows of the suite: each valid file, and what it should look like.

mod exhibit;

use super::suite::Suite;
use exhibit::Exhibit;
use serde::Serialize;

#[derive(Serialize)]
pub struct Topic<'a> {
    name: &'a str,
    /// Whether a person sees more here than the judge of a decoder's pixels does.
    is_for_the_eye: bool,
    exhibits: Vec<Exhibit<'a>>,
}

/// The topics for the eye come first, and then one for each folder.
pub fn topics(suite: &Suite) -> Vec<Topic<'_>> {
    let mut topics: Vec<Topic> = Vec::new();
    for case in suite.cases.iter().filter(|case| case.is_valid() && case.expectation.duty.has_pixels()) {
        let special = exhibit::special_topic(case);
        let name = special.unwrap_or(case.topic());
        let exhibit = Exhibit::of(case);
        match topics.iter_mut().find(|topic| topic.name == name) {
            Some(topic) => topic.exhibits.push(exhibit),
            None => topics.push(Topic { name, is_for_the_eye: special.is_some(), exhibits: vec![exhibit] }),
        }
    }
    topics.sort_by_key(|topic| !topic.is_for_the_eye);
    topics
}
