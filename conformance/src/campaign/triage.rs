//! Tells a new fault from one that is known, and shrinks it.

use super::{Campaign, Find};
use crate::{
    Error, cases::random::Recipe, forge::Format, judge::Judgement, run::Examiner, suite::Case, support::text::digest,
};
use pngcert_codec::Rule;
use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

/// Only a decoder that hangs or is slow to start comes near this.
const SHRINKING_TIME: Duration = Duration::from_secs(60);

/// What stays the same while a failure is shrunk.
#[derive(Debug, PartialEq)]
struct Cause {
    rule: Rule,
    symptom: &'static str,
    /// The decoder's reason for a refusal, without its numbers.
    message: String,
}

impl Cause {
    fn of(case: &Case, judgement: &Judgement) -> Self {
        let reason = judgement.actual.split_once("a refusal: ").map_or("", |(_, reason)| reason);
        let words = reason
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| word.len() > 2 && word.chars().all(char::is_alphabetic));
        Self { rule: case.rule, symptom: judgement.symptom, message: words.take(10).collect::<Vec<_>>().join(" ") }
    }
}

pub(super) struct Known {
    pub find: Find,
    pub hits: u64,
    cause: Cause,
    features: BTreeSet<String>,
    /// The formats of the failures that have shrunk to this find.
    formats: Vec<Format>,
}

impl Known {
    /// Wrong pixels in another format may well be another fault. A refusal in the same words is not.
    fn explains(&self, cause: &Cause, features: &BTreeSet<String>, format: Format) -> bool {
        let is_alike = self.formats.contains(&format) || !cause.message.is_empty();
        self.cause == *cause && self.features.is_subset(features) && is_alike
    }
}

pub(super) struct Triage<'a> {
    campaign: &'a Campaign,
    examiner: Option<Examiner>,
    pub finds: Vec<Known>,
}

impl<'a> Triage<'a> {
    pub fn new(campaign: &'a Campaign) -> Self {
        Self { campaign, examiner: None, finds: Vec::new() }
    }

    pub fn take(&mut self, index: u64, recipe: Recipe, case: Case, judgement: Judgement) -> Result<(), Error> {
        let (cause, features, format) = (Cause::of(&case, &judgement), recipe.features(), recipe.format);
        if let Some(known) = self.finds.iter_mut().find(|known| known.explains(&cause, &features, format)) {
            known.hits += 1;
            return Ok(());
        }
        let Campaign { connect, edition, timeout, seed, out, .. } = self.campaign;
        let examiner = match &mut self.examiner {
            Some(examiner) => examiner,
            none => none.insert(Examiner::team(connect, 1, *timeout, *edition)?.remove(0)),
        };
        let decoder = examiner.claims.name.clone();
        let find =
            |name, recipe: &Recipe, case, judgement| Find::new(name, &decoder, (*seed, index), recipe, case, judgement);
        // Saved first as it is, in case shrinking is interrupted.
        let unshrunk = find(format!("unshrunk-{seed}-{index}"), &recipe, case.clone(), judgement.clone());
        unshrunk.save(out)?;
        let (recipe, case, judgement) = shrink(self.campaign, examiner, (recipe, case, judgement));
        let (cause, features) = (Cause::of(&case, &judgement), recipe.features());
        if let Some(known) = self.finds.iter_mut().find(|known| known.explains(&cause, &features, recipe.format)) {
            known.hits += 1;
            known.formats.push(format);
        } else {
            // The name depends on the fault alone, so that shards agree on it.
            let key = digest(format!("{} {} {features:?} {}", cause.rule, cause.message, recipe.format).as_bytes());
            let find = find(format!("{}-{}", cause.symptom.replace(' ', "-"), &key[..8]), &recipe, case, judgement);
            find.save(out)?;
            self.finds.push(Known { find, hits: 1, cause, features, formats: vec![recipe.format, format] });
        }
        unshrunk.remove(out);
        Ok(())
    }
}

type Failure = (Recipe, Case, Judgement);

fn shrink(campaign: &Campaign, examiner: &mut Examiner, mut failure: Failure) -> Failure {
    let start = Instant::now();
    loop {
        let cause = Cause::of(&failure.1, &failure.2);
        let still_fails = |recipe: Recipe| {
            let case = recipe.case(campaign.edition);
            let judgement = examiner.examine(&case);
            // If it fails without the mutation too, the broken rule had nothing to do with it.
            let is_alike = Cause::of(&case, &judgement)
                == Cause {
                    rule: if case.twin.is_none() { case.rule } else { cause.rule },
                    message: cause.message.clone(),
                    ..cause
                };
            (judgement.verdict >= campaign.threshold && is_alike).then_some((recipe, case, judgement))
        };
        match failure.0.plainer().into_iter().take_while(|_| start.elapsed() < SHRINKING_TIME).find_map(still_fails) {
            Some(plainer) => failure = plainer,
            None => return failure,
        }
    }
}
