//! What is kept of one case.

use pngcert_codec::Rule;
use pngcert_core::{
    case::Case,
    verdict::{Distortion, Evidence, Harm, Judgement, Place, Symptom, Verdict},
};
use pngcert_protocol::{SanitizerReport, Slip};
use serde::{Deserialize, Serialize};

/// The verdict on one case.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaseResult {
    /// The case's stable id.
    pub id: String,
    /// The id of its rule.
    pub rule: String,
    /// The verdict, which a baseline doesn't change.
    pub verdict: Verdict,
    /// Whether the baseline lists it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub known: bool,
    /// Whether it fails the run, and the suite gained it after the baseline was blessed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub new: bool,
    /// The same, where the baseline doesn't say enough to be sure.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) maybe_new: bool,
    /// For a failure or an advisory: what was expected.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub expected: String,
    /// What came instead, or why the case was skipped.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub actual: String,
    /// For a failure: what the program said as it refused or died.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) message: Option<String>,
    /// For a failure: what it costs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub harm: Option<Harm>,
    /// For a failure: whether its input is valid.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) valid: Option<bool>,
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "Symptom::is_none")]
    pub symptom: Symptom,
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub place: Option<Place>,
    /// The id of the rule that was broken, if the judge names one. `clause` is then of that rule.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) broken: Option<String>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    #[doc(hidden)]
    pub clause: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    #[doc(hidden)]
    pub rerun: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) evidence: Option<Evidence>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[doc(hidden)]
    pub distortions: Vec<Distortion>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) slips: Vec<Slip>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) sanitizer: Option<SanitizerReport>,
    /// The file's size.
    #[doc(hidden)]
    pub bytes: usize,
    /// The case's place among those selected.
    #[doc(hidden)]
    pub index: usize,
}

impl CaseResult {
    #[doc(hidden)]
    pub fn new<E>(index: usize, case: &Case<E>, judgement: Judgement, rerun: impl FnOnce() -> String) -> Self {
        let message = judgement.message().filter(|_| judgement.verdict == Verdict::Fail);
        let Judgement { verdict, symptom, expected, actual, place, broken, clause, .. } = judgement;
        let broken = if verdict >= Verdict::Advisory { broken } else { None };
        let (clause, rerun) = match clause.or(broken.unwrap_or(case.rule).clause(case.edition)) {
            Some(clause) if verdict >= Verdict::Advisory => (clause.to_string(), rerun()),
            _ => Default::default(),
        };
        Self {
            id: case.id.clone(),
            rule: case.rule.id().into(),
            verdict,
            known: false,
            new: false,
            maybe_new: false,
            expected,
            actual,
            message,
            harm: None,
            valid: None,
            symptom,
            place,
            broken: broken.map(|rule| rule.id().into()),
            clause,
            rerun,
            evidence: judgement.evidence,
            distortions: judgement.distortions,
            slips: judgement.slips,
            sanitizer: judgement.sanitizer,
            bytes: case.bytes.len(),
            index,
        }
    }

    /// Whether this case makes the run fail.
    #[doc(hidden)]
    pub fn is_breach(&self, strict: bool) -> bool {
        !self.known && self.verdict >= Verdict::failing(strict)
    }

    /// The rule to show the case under.
    #[doc(hidden)]
    pub fn blamed_rule(&self) -> &str {
        self.broken.as_ref().unwrap_or(&self.rule)
    }

    #[doc(hidden)]
    pub fn statement(&self) -> &'static str {
        Rule::from_id(self.blamed_rule()).map_or("", Rule::statement)
    }
}
