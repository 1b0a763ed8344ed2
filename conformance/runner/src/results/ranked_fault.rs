//! What every format says of a fault.

use super::{CaseResult, Fault, Report, probe::earlier_cases};
use pngcert_support::text::count;
use std::collections::{HashMap, HashSet};

/// How many further cases of a fault are named.
const MOST_OTHERS: usize = 3;

pub struct RankedFault<'a> {
    /// Its rank, from 1.
    pub number: usize,
    pub fault: &'a Fault,
    /// Those that the baseline doesn't list come first, and of them the smallest with the worst harm,
    /// on a valid input if there is one. A case whose earlier cases were found comes before all of those.
    pub cases: Vec<&'a CaseResult>,
    /// A case of the fault's rule, for its statement and clause.
    pub typical: &'a CaseResult,
}

impl Report {
    #[doc(hidden)]
    pub fn ranked_faults(&self) -> Vec<RankedFault<'_>> {
        let by_id: HashMap<_, _> = self.cases.iter().map(|case| (&case.id, case)).collect();
        let traced: HashSet<_> = self.probes.iter().filter(|it| it.names_earlier_cases()).map(|it| &it.case).collect();
        let mut ranked_faults = Vec::new();
        for (number, fault) in (1..).zip(&self.faults) {
            let mut cases: Vec<_> = fault.cases.iter().filter_map(|id| by_id.get(id).copied()).collect();
            cases.sort_by_key(|case| {
                (!traced.contains(&case.id), case.known, case.harm, case.valid != Some(true), case.bytes)
            });
            if let Some(typical) = cases.iter().copied().find(|case| case.blamed_rule() == fault.rule) {
                ranked_faults.push(RankedFault { number, fault, cases, typical });
            }
        }
        ranked_faults
    }

    /// "3 faults, worst first".
    #[doc(hidden)]
    pub fn heading_of_faults(&self) -> String {
        let number = self.faults.len();
        count(number, "fault") + if number > 1 { ", worst first" } else { "" }
    }
}

impl<'a> RankedFault<'a> {
    /// The case to start from.
    pub fn example(&self) -> &'a CaseResult {
        self.cases[0]
    }

    /// "17 cases", how many of them are known or new, and whether no probe tested the cause.
    pub fn size(&self) -> String {
        let mut size = count(self.cases.len(), "case");
        let known = self.cases.iter().filter(|case| case.known).count();
        let new = self.cases.iter().filter(|case| case.new).count();
        for (number, label) in [(known, "known"), (new, "new")] {
            if number == self.cases.len() {
                size += &format!(", {label}");
            } else if number > 0 {
                size += &format!(", {number} {label}");
            }
        }
        if self.fault.probed { size } else { size + ", cause untested" }
    }

    /// What trying the fault again showed.
    pub fn probe(&self) -> String {
        match self.fault.depends_on.as_deref() {
            _ if !self.fault.probed => "none, so the cause is untested".into(),
            None if self.example().sanitizer.is_some() => "it fails in a fresh process too".into(),
            None => "it fails in a fresh process too; the cause is inferred from which cases fail".into(),
            Some([]) => "it doesn't fail in a fresh process, and no earlier case brought the failure back".into(),
            Some(ids) => format!("in a fresh process it fails only after {}", earlier_cases(ids)),
        }
    }

    /// The summary, with a warning if it is true of passing cases too.
    pub fn cause(&self) -> String {
        match self.fault.passing {
            0 => self.fault.summary.clone(),
            1 => format!("{} (1 such case passes)", self.fault.summary),
            passing => format!("{} ({passing} such cases pass)", self.fault.summary),
        }
    }

    /// "84 bytes, invalid", of the example.
    pub fn standing(&self) -> String {
        standing(self.example())
    }

    /// The smallest case with its standing, if that is not the example.
    pub fn smaller(&self) -> Option<String> {
        let smallest = self.cases[1..].iter().find(|case| case.id == self.fault.smallest)?;
        Some(format!("{} ({})", smallest.id, standing(smallest)))
    }

    pub fn others(&self) -> Option<String> {
        others(&self.cases)
    }
}

fn standing(case: &CaseResult) -> String {
    let validity = if case.valid == Some(true) { "valid" } else { "invalid" };
    format!("{}, {validity}{}", count(case.bytes, "byte"), if case.new { ", new" } else { "" })
}

/// The ids of the few cases after the first, if there are any.
pub fn others(cases: &[&CaseResult]) -> Option<String> {
    let ids: Vec<_> = cases.iter().skip(1).map(|case| case.id.clone()).collect();
    (!ids.is_empty()).then(|| some_of(&ids))
}

/// The first few names, and how many more there are.
pub fn some_of(names: &[String]) -> String {
    match names.split_at(names.len().min(MOST_OTHERS)) {
        (first, []) => first.join(", "),
        (first, rest) => format!("{} and {} more", first.join(", "), rest.len()),
    }
}
