//! What a file's findings come to under the user's flags.

use super::hint;
use crate::options::limit_message;
use anyhow::{Result, bail};
use pngcert_codec::{ImageInfo, RepairOptions, Report, Rule, Severity};
use pngcert_core::case::Pattern;
use pngcert_report::{
    batch::Outcome,
    check::{Checked, Source},
};
use pngcert_support::text::nearest;
use std::{collections::HashSet, io};

pub struct Policy {
    pub failing: Severity,
    pub allowed: HashSet<Rule>,
    pub denied: HashSet<Rule>,
    /// The least severity that is listed of a finding that doesn't fail.
    pub least_listed: Option<Severity>,
    /// Whether each file gets a line that says what it is.
    pub describes: bool,
    /// The options for the hint to `repair`, if there is to be one.
    pub repair: Option<RepairOptions>,
}

impl Policy {
    /// `problem` is one that the caller met besides.
    pub fn apply(&self, source: Source, read: io::Result<(Report, ImageInfo)>, problem: Option<String>) -> Outcome {
        let (report, image_info) = match read {
            Ok(read) => read,
            Err(error) => return Checked::not_at_all(source, format!("can't read it: {error}")).into_outcome(None),
        };
        let problem = report.limit.map(limit_message).or(problem);
        let mut checked = Checked { source, image_info, valid: report.valid(), findings: Vec::new(), problem };
        for finding in report.findings {
            let is_denied = self.denied.contains(&finding.rule);
            let fails = is_denied || finding.severity >= self.failing;
            if is_denied || !self.allowed.contains(&finding.rule) {
                checked.findings.push((finding, fails));
            }
        }
        let description = if self.describes { checked.description() } else { None };
        let remark = self.repair.and_then(|options| hint::find(&checked, options)).map(|hint| format!("hint: {hint}"));
        Outcome { description, remark, ..checked.into_outcome(self.least_listed) }
    }
}

pub fn rules(patterns: &[String]) -> Result<HashSet<Rule>> {
    let mut rules = HashSet::new();
    for text in patterns {
        let pattern = Pattern::filter(text, Rule::from_id(text).is_some());
        let matching: Vec<_> = Rule::ALL.iter().filter(|rule| pattern.matches(rule.id(), rule.id())).collect();
        if matching.is_empty() {
            bail!("no rule matches \"{text}\"{}", nearest(text, Rule::ALL.iter().map(|rule| rule.id())));
        }
        rules.extend(matching);
    }
    Ok(rules)
}
