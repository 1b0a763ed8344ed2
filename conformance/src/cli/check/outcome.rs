//! What a file's findings come to under the user's flags.

use crate::{
    cli::{Status, options::limit_message},
    suite::Pattern,
    support::text::nearest,
};
use anyhow::{Result, bail};
use pngcert_codec::{Finding, Report, Rule, Severity};
use std::{collections::HashSet, io, path::PathBuf};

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
}

fn rules(patterns: &[String]) -> Result<HashSet<Rule>> {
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

pub struct Outcome {
    pub path: PathBuf,
    /// Whether the file conforms, which no flag changes.
    pub valid: Option<bool>,
    /// The findings that are not allowed, and whether each fails the check.
    pub findings: Vec<(Finding, bool)>,
    /// Why the file wasn't checked in full.
    pub problem: Option<String>,
}

impl Outcome {
    pub fn new(path: PathBuf, report: io::Result<Report>, policy: &Policy) -> Self {
        let report = match report {
            Ok(report) => report,
            Err(error) => {
                return Self {
                    path,
                    valid: None,
                    findings: Vec::new(),
                    problem: Some(format!("can't read it: {error}")),
                };
            }
        };
        let (valid, problem) = (report.valid(), report.limit.map(limit_message));
        let findings = report.findings.into_iter().filter_map(|finding| {
            let is_denied = policy.denied.contains(&finding.rule);
            let fails = is_denied || finding.severity >= policy.failing;
            (is_denied || !policy.allowed.contains(&finding.rule)).then_some((finding, fails))
        });
        Self { path, valid, findings: findings.collect(), problem }
    }

    pub fn fails(&self) -> bool {
        self.findings.iter().any(|(_, fails)| *fails)
    }

    pub(in crate::cli) fn status(&self) -> Status {
        if self.problem.is_some() { Status::Undone } else { Status::fine_if(!self.fails()) }
    }
}
