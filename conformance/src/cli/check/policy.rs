//! What a file's findings come to under the user's flags.

use crate::{
    case::Pattern,
    cli::options::limit_message,
    report::check::{Outcome, Source},
    support::text::nearest,
};
use anyhow::{Result, bail};
use pngcert_codec::{Outline, Report, Rule, Severity};
use std::{collections::HashSet, io};

pub struct Policy {
    failing: Severity,
    allowed: HashSet<Rule>,
    denied: HashSet<Rule>,
}

impl Policy {
    pub fn new(strict: bool, allow: &[String], deny: &[String]) -> Result<Self> {
        Ok(Self {
            failing: if strict { Severity::Warning } else { Severity::Error },
            allowed: rules(allow)?,
            denied: rules(deny)?,
        })
    }

    pub fn apply(&self, source: Source, checked: io::Result<(Report, Outline)>) -> Outcome {
        let (report, outline) = match checked {
            Ok(checked) => checked,
            Err(error) => return Outcome::unchecked(source, format!("can't read it: {error}")),
        };
        let valid = report.valid();
        let problem = report.limit.map(limit_message);
        let findings = report.findings.into_iter().filter_map(|finding| {
            let is_denied = self.denied.contains(&finding.rule);
            let fails = is_denied || finding.severity >= self.failing;
            (is_denied || !self.allowed.contains(&finding.rule)).then_some((finding, fails))
        });
        Outcome { source, outline, valid, findings: findings.collect(), problem }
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
