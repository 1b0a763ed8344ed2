//! From a recipe to a case.

use super::{Recipe, draw, flaws, shrink};
use crate::decoder::suite::{Case, Expectation, valid_case};
use pngcert_codec::{Edition, Rule};
use pngcert_core::role;
use pngcert_forge::{Format, Rng};
use std::borrow::Cow;

pub(super) const ID: &str = "random";
pub(super) const REASON: &str = "A random case.";

impl role::Recipe<Expectation> for Recipe {
    fn draw(rng: &Rng) -> Self {
        draw::recipe(rng)
    }

    fn case(&self, edition: Edition) -> Case {
        let recipe = self.fitted(edition);
        let plan = recipe.plan(edition);
        let file = recipe.file(&plan, edition, None);
        let case = match self.flaw {
            Some(choice) => flaws::pick(edition, choice).case(&recipe, &plan, &file, edition),
            None => valid_case(ID.into(), Rule::ImageFormats, edition, REASON, file),
        };
        Case { is_random: true, ..case }
    }

    fn plainer(&self) -> Vec<Self> {
        shrink::plainer(self)
    }

    fn format(&self) -> Format {
        self.fitted(Edition::default()).format
    }

    fn describe(&self) -> String {
        let Recipe { format, width, height, .. } = *self.fitted(Edition::default());
        format!("{format} {width}x{height}")
    }
}

impl Recipe {
    /// The recipe with whatever its flaw needs in order to apply.
    fn fitted(&self, edition: Edition) -> Cow<'_, Self> {
        match self.flaw {
            Some(choice) => Cow::Owned(flaws::pick(edition, choice).fit(self.clone())),
            None => Cow::Borrowed(self),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decoder::{
        Decoder, Reference, examine,
        suite::{Duty, Suite, misreading},
    };
    use pngcert_codec::Reader;
    use pngcert_core::{role::Recipe as _, verdict::Verdict};
    use pngcert_forge::Features;
    use std::collections::{BTreeMap, BTreeSet};

    /// Each of the edition's flaws, on this many recipes.
    fn broken_cases(edition: Edition, rounds: usize) -> impl Iterator<Item = (usize, Case)> {
        let case = move |index: usize| (index, Recipe::numbered(7, index as u64).broken(index).case(edition));
        (0..rounds * flaws::count(edition)).map(case)
    }

    /// To mend this, add a flaw for the rule under `flaws/`.
    #[test]
    fn the_generator_breaks_every_rule_that_the_suite_does_and_asks_no_other_duty() {
        let mut complaints = BTreeSet::new();
        for &edition in Edition::ALL {
            let suite = Suite::new(edition).cases;
            let mut duties: BTreeMap<Rule, Vec<Duty>> = BTreeMap::new();
            for case in &suite {
                for &rule in &case.findings {
                    duties.entry(rule).or_default().push(case.expectation.duty);
                }
            }
            let mut unbroken: BTreeSet<Rule> = duties.keys().copied().collect();
            for (_, case) in broken_cases(edition, 4) {
                unbroken.remove(&case.rule);
                let duty = case.expectation.duty;
                if !duties.get(&case.rule).is_some_and(|owed| owed.contains(&duty)) {
                    complaints.insert(format!("edition {edition}: no case of {} owes {duty:?}", case.rule));
                }
            }
            complaints.extend(unbroken.iter().map(|rule| format!("edition {edition}: nothing breaks {rule}")));
        }
        assert!(complaints.is_empty(), "{complaints:#?}");
    }

    /// To mend this, let `draw.rs` or `values/` choose the feature.
    #[test]
    fn a_campaign_of_the_default_length_has_every_feature_of_the_suite() {
        let union = |features: Features, case: Case| features | case.features;
        let mut missing = Suite::new(Edition::Third).cases.into_iter().fold(Features::default(), union);
        for index in 0..10_000 {
            missing = missing.without(Recipe::numbered(0, index).case(Edition::Third).features);
            if missing.is_empty() {
                return;
            }
        }
        panic!("the generator lacks {missing:?}");
    }

    #[test]
    fn the_reference_reads_each_case_as_it_was_made_in_every_edition() {
        let rounds: usize =
            std::env::var("PNGCERT_RANDOM_CASES").map_or(3, |cases| cases.parse::<usize>().unwrap() / 20_000);
        // The first complaint about each rule.
        let mut complaints = BTreeMap::new();
        for &edition in Edition::ALL {
            let (mut reader, mut reference) = (Reader::new(edition), Reference::new(edition));
            let claims = reference.claims();
            let valid = (0..200 * rounds).map(|index| (index, Recipe::numbered(8, index as u64).case(edition)));
            for (index, case) in broken_cases(edition, rounds).chain(valid) {
                let judgement = examine(&case, &mut reference, &claims);
                let misjudged = (judgement.verdict != Verdict::Pass)
                    .then(|| format!("{} for {}", judgement.actual, judgement.expected));
                if let Some(complaint) = misreading(&case, &mut reader).or(misjudged) {
                    complaints.entry(case.rule).or_insert(format!("edition {edition}, case {index}: {complaint}"));
                }
            }
        }
        assert!(complaints.is_empty(), "{complaints:#?}");
    }
}
