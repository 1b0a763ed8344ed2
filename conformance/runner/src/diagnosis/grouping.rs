//! Sorts the failing cases into one group for each likely cause.

use super::{
    cause::Cause,
    citation::typical,
    clue::{Cases, Index},
    cluster,
    conventions::{conventions, follows},
    invalid, joining,
    observation::Observation,
};
use pngcert_core::verdict::Harm;
use pngcert_support::groups::counted;
use std::{cmp::Reverse, collections::BTreeSet};

/// The failures that one fault accounts for.
#[derive(Clone, Debug)]
pub struct Group {
    /// Their places among the observations, in order.
    pub places: Vec<usize>,
    /// The worst that any of them does.
    pub harm: Harm,
    pub cause: Cause,
    /// How many passing cases the cause is true of.
    pub passing: usize,
    /// The place of a failure whose rule is the one that the fault is most about.
    pub typical: usize,
}

/// Each failure is in exactly one group. The worst harm comes first, and then the most cases.
pub fn groups(observations: &[Observation]) -> Vec<Group> {
    if !observations.iter().any(Observation::fails) {
        return Vec::new();
    }
    let index = Index::new(observations);
    let mut left = index.those(observations, |it| it.fails());
    let mut groups = Vec::new();

    // A sanitizer says where the bug is, so nothing has to be inferred from the inputs.
    let source_lines: BTreeSet<_> = observations.iter().filter_map(|it| it.source_line.as_deref()).collect();
    for line in source_lines {
        let cases = &left & &index.those(observations, |it| it.source_line.as_deref() == Some(line));
        left.difference_with(&cases);
        groups.extend(Group::new(observations, &cases, Cause::SourceLine(line.into()), 0));
    }

    let conventions = conventions(observations);
    for &(distortion, _) in &conventions {
        let cases = &left & &index.those(observations, |it| follows(it, distortion, &conventions));
        left.difference_with(&cases);
        groups.extend(Group::new(observations, &cases, Cause::Convention(distortion), 0));
    }

    let on_sound_inputs = &left & &index.those(observations, |it| !it.is_about_a_fault());
    left.difference_with(&on_sound_inputs);
    for cluster in joining::join(&index, cluster::cut(observations, &index, &on_sound_inputs)) {
        // An invalid input that fails as the valid ones like it do shows nothing new.
        let alike = index.narrow(&left, &cluster.explanation.clues);
        let shows_nothing_new = |it: &Observation| {
            let would_fail_anyway = cluster.is_certain() && it.harm() == Harm::NoRecovery;
            would_fail_anyway || cluster.signs.contains(&it.sign())
        };
        let alike = index.set(alike.ones().filter(|&place| shows_nothing_new(&observations[place])));
        left.difference_with(&alike);
        let cause = match cluster.concern() {
            Some(rule) => Cause::Output(rule, cluster.explanation.clues),
            None => Cause::Clues(cluster.explanation.clues),
        };
        groups.extend(Group::new(observations, &(&cluster.cases | &alike), cause, cluster.explanation.passing));
    }

    for places in invalid::groups(observations, left.ones()) {
        let counts = counted(places.iter().map(|&place| observations[place].facts.rule));
        let mut rules: Vec<_> = counts.keys().copied().collect();
        rules.sort_by_key(|rule| Reverse(counts[rule]));
        groups.extend(Group::new(observations, &index.set(places), Cause::Findings(rules), 0));
    }
    put_worst_first(&mut groups);
    groups
}

/// Like [`groups`], where `fails_alone` says of each case that was run again in a fresh process whether it failed there.
/// The failures that went away are one group. They are set aside, so that they suggest no cause for the others.
pub fn groups_given_probes(observations: &mut [Observation], fails_alone: &[Option<bool>]) -> Vec<Group> {
    let first_groups = groups(observations);
    let mut dependent = Cases::with_capacity(observations.len());
    for group in &first_groups {
        let any = |failed: bool| group.places.iter().any(|&place| fails_alone[place] == Some(failed));
        // A case that there was no time to try goes with the others of its group, if those all agree.
        let all_went_away = any(false) && !any(true);
        dependent
            .extend(group.places.iter().copied().filter(|&place| all_went_away || fails_alone[place] == Some(false)));
    }
    let Some(of_earlier_case) = Group::new(observations, &dependent, Cause::EarlierCase, 0) else {
        return first_groups;
    };
    dependent.ones().for_each(|place| observations[place].set_aside());
    let mut groups = groups(observations);
    groups.push(of_earlier_case);
    put_worst_first(&mut groups);
    groups
}

fn put_worst_first(groups: &mut [Group]) {
    groups.sort_by_key(|group| (group.harm, Reverse(group.places.len()), group.places[0]));
}

impl Group {
    /// `None` if there are no cases.
    fn new(observations: &[Observation], cases: &Cases, cause: Cause, passing: usize) -> Option<Self> {
        let places: Vec<_> = cases.ones().collect();
        let harm = places.iter().map(|&place| observations[place].harm()).min()?;
        Some(Self { typical: typical(observations, &places, &cause)?, places, harm, cause, passing })
    }
}
