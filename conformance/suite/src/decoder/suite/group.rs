//! Adds cases so that they read like their rule.

use super::{Case, Duty, Rendering, Unfit, ViewerBehaviour, broken_case, valid_case};
use crate::decoder::cases::laced;
use pngcert_codec::{ChunkType, Edition, Rule};
use pngcert_forge::{Chunk, File, Plan};
use std::{fmt::Display, sync::Arc};

/// Cases about one rule, for one reason. Under an edition that lacks the rule, nothing is added.
pub struct Group<'a> {
    suite: &'a mut Suite,
    rule: Rule,
    reason: &'static str,
    folder: String,
    twin: Option<Arc<[u8]>>,
    is_active: bool,
}

/// The decoder's cases in one edition.
pub struct Suite {
    pub edition: Edition,
    pub cases: Vec<Case>,
}

impl Suite {
    pub fn case(&self, id: &str) -> Option<&Case> {
        self.cases.iter().find(|case| case.id == id)
    }

    /// Whether the edition wraps its deflate data in zlib's header and checksum.
    pub fn has_zlib(&self) -> bool {
        Rule::ZlibMethod.level(self.edition).is_some()
    }

    /// Starts a group of cases about a rule, which are there for the reason given.
    pub fn group(&mut self, rule: Rule, reason: &'static str) -> Group<'_> {
        let is_active = rule.level(self.edition).is_some();
        Group { suite: self, rule, reason, folder: rule.id().replace('.', "/"), twin: None, is_active }
    }
}

impl Group<'_> {
    /// Puts the next cases in another folder than the one that the rule's id names.
    pub fn under(&mut self, folder: impl Display) -> &mut Self {
        self.folder = folder.to_string();
        self
    }

    fn id(&self, name: impl Display) -> String {
        format!("{}/{name}", self.folder)
    }

    /// Adds a file that keeps the rule. It is the twin of the broken files after it.
    pub fn valid(&mut self, name: impl Display, file: File) -> &mut Self {
        if self.is_active {
            let case = valid_case(self.id(name), self.rule, self.suite.edition, self.reason, file);
            self.twin = Some(case.bytes.clone());
            self.suite.cases.push(case);
        }
        self
    }

    /// Adds the valid file of a plan. If that is interlaced, its name ends by saying so.
    pub fn valid_plan(&mut self, name: impl Display, plan: Plan) -> &mut Self {
        self.valid(format_args!("{name}{}", laced(plan.interlaced)), plan.file())
    }

    pub fn plain_and_interlaced(&mut self, name: impl Display, plan: Plan) -> &mut Self {
        self.valid_plan(&name, plan.clone().interlaced(false)).valid_plan(name, plan.interlaced(true))
    }

    /// Adds a valid file for each value, which is its name.
    pub fn valid_each<T: Copy + Display>(&mut self, values: &[T], file: impl Fn(T) -> File) -> &mut Self {
        values.iter().fold(self, |group, &value| group.valid(value, file(value)))
    }

    /// Sets the twin of the next broken files, without making it a case.
    pub fn twin(&mut self, file: &File) -> &mut Self {
        self.twin = Some(file.bytes().into());
        self
    }

    /// Adds a file that breaks the rule or, if it is a note, meets it.
    pub fn broken(&mut self, name: impl Display, file: File) -> &mut Self {
        if self.is_active {
            let case = broken_case(self.id(name), self.rule, self.suite.edition, self.reason, file, self.twin.clone());
            self.suite.cases.push(case);
        }
        self
    }

    /// Adds a broken file for each value, which is its name.
    pub fn broken_each<T: Copy + Display>(&mut self, values: &[T], file: impl Fn(T) -> File) -> &mut Self {
        values.iter().fold(self, |group, &value| group.broken(value, file(value)))
    }

    /// Adds a broken file whose fault is the value that the metadata key `key` would report.
    pub fn illegal(&mut self, name: impl Display, key: &str, file: File) -> &mut Self {
        let is_subject = |chunk: &&Chunk| self.rule.subject().chunk() == Some(ChunkType(chunk.kind));
        let chunk = file.chunks.iter().find(is_subject).expect("the file has the chunk that the rule is about");
        let unfit = Unfit::value(chunk, key);
        self.broken(name, file).last(|case| case.expectation.unfit = (!case.is_valid()).then_some(unfit))
    }

    /// Says that the last case's chunk has an illegal code, which a decoder that reports this content has not checked.
    pub fn must_not_yield(&mut self, chunk: &[u8; 4], content: &[u8]) -> &mut Self {
        self.last(|case| case.expectation.unfit = Some(Unfit::content(chunk, content)))
    }

    /// Says that a decoder should not report the last case's chunk of this type at all.
    pub fn should_drop(&mut self, chunk: &[u8; 4]) -> &mut Self {
        self.last(|case| case.expectation.unfit = Some(Unfit::any(chunk)))
    }

    fn last(&mut self, change: impl FnOnce(&mut Case)) -> &mut Self {
        if self.is_active {
            change(self.suite.cases.last_mut().expect("a case was just added"));
        }
        self
    }

    /// Gives the last case another duty than its rule implies.
    pub fn owes(&mut self, duty: Duty) -> &mut Self {
        self.last(|case| case.expectation.duty = duty)
    }

    /// Says that the last case can't help meeting another rule too, in the editions that have it.
    pub fn also(&mut self, rule: Rule) -> &mut Self {
        self.last(|case| {
            if rule.level(case.edition).is_some() {
                case.findings.push(rule);
            }
        })
    }

    /// Makes the last case one for a decoder that claims `display`.
    pub fn shown_as(&mut self, rendering: Rendering) -> &mut Self {
        self.last(|case| case.expectation.rendering = Some(rendering.into()))
    }

    /// Says what a person should look for when a viewer shows the last case.
    pub fn seen_as(&mut self, viewer_behaviour: ViewerBehaviour) -> &mut Self {
        self.last(|case| case.expectation.viewer_behaviour = Some(viewer_behaviour))
    }

    /// Lets a decoder plead a limit of its own on the last case.
    pub fn large(&mut self) -> &mut Self {
        self.last(|case| case.is_large = true)
    }

    /// Asks for no metadata on the last case, whose values are legal but make no physical sense.
    pub fn absurd(&mut self) -> &mut Self {
        self.last(|case| case.expectation.meta.clear())
    }
}
