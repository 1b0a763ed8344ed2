//! Collects the flaws of one edition.

use super::{
    FlawedFile,
    flawed::Broken,
    needs::{self, Need},
};
use crate::decoder::{
    cases::random::{
        Recipe,
        case::{ID, REASON},
    },
    suite::{Case, broken_case},
};
use pngcert_codec::{Edition, Rule, Subject};
use pngcert_forge::{File, Plan, Rng};

/// What a flaw needs of the ancillary chunk that it is about.
enum Ancillary {
    Present([u8; 4]),
    Absent([u8; 4]),
}

/// Makes the broken file, which it returns as a `File` or as a `Broken`.
pub trait Edit<B>: Fn(&FlawedFile) -> B + Send + Sync + 'static {}
impl<B, F: Fn(&FlawedFile) -> B + Send + Sync + 'static> Edit<B> for F {}

pub struct Flaw {
    rule: Rule,
    chunk: Option<Ancillary>,
    needs: Vec<Need>,
    edit: Box<dyn Fn(&FlawedFile) -> Broken + Send + Sync>,
}

impl Flaw {
    /// Changes a recipe no more than it takes for the flaw to apply.
    pub fn fit(&self, mut recipe: Recipe) -> Recipe {
        needs::modest(&mut recipe);
        for need in &self.needs {
            need(&mut recipe);
        }
        match self.chunk {
            Some(Ancillary::Present(kind)) => needs::with_chunk(&mut recipe, kind),
            Some(Ancillary::Absent(kind)) => needs::without_chunk(&mut recipe, kind),
            None => {}
        }
        recipe
    }

    /// Breaks `file`, which is the valid file of a recipe that was fitted.
    pub fn case(&self, recipe: &Recipe, plan: &Plan, file: &File, edition: Edition) -> Case {
        let rng = &Rng::new(&[recipe.seed.into(), self.rule as u64]);
        let broken = (self.edit)(&FlawedFile { recipe, plan, file, edition, rng });
        let twin = Some(file.bytes().into());
        let unfit = broken.unfit.map(|unfit| unfit.among_those_of(&broken.file));
        let mut case = broken_case(ID.into(), self.rule, edition, REASON, broken.file, twin);
        case.findings.extend(broken.also.filter(|rule| rule.level(edition).is_some()));
        case.expectation.duty = broken.duty.unwrap_or(case.expectation.duty);
        // In an edition that allows the file, no value of it is illegal.
        case.expectation.unfit = unfit.filter(|unfit| !(unfit.is_illegal && case.is_valid()));
        case
    }
}

pub struct Flaws {
    pub edition: Edition,
    pub list: Vec<Flaw>,
}

impl Flaws {
    /// Adds a flaw, unless the edition lacks its rule. The file has the chunk or the animation that the rule is about,
    /// and whatever else `needs` gives it.
    pub fn add<B: Into<Broken>>(&mut self, rule: Rule, needs: &[Need], edit: impl Edit<B>) {
        match rule.subject() {
            Subject::Ancillary(kind) => self.add_in(kind.0, rule, needs, edit),
            Subject::Animation(_) => self.push(rule, None, &[needs, &[needs::animated]].concat(), edit),
            _ => self.push(rule, None, needs, edit),
        }
    }

    /// Adds a flaw that is made in a chunk of this type, whatever its rule is about.
    pub fn add_in<B: Into<Broken>>(&mut self, kind: [u8; 4], rule: Rule, needs: &[Need], edit: impl Edit<B>) {
        self.push(rule, Some(Ancillary::Present(kind)), needs, edit);
    }

    /// Adds a flaw that brings the chunk itself, to a file that has none.
    pub fn add_new<B: Into<Broken>>(&mut self, rule: Rule, needs: &[Need], edit: impl Edit<B>) {
        self.push(rule, rule.subject().chunk().map(|kind| Ancillary::Absent(kind.0)), needs, edit);
    }

    fn push<B: Into<Broken>>(&mut self, rule: Rule, chunk: Option<Ancillary>, needs: &[Need], edit: impl Edit<B>) {
        if rule.level(self.edition).is_some() {
            self.list.push(Flaw { rule, chunk, needs: needs.to_vec(), edit: Box::new(move |it| edit(it).into()) });
        }
    }
}
