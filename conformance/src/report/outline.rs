//! What every format says of a fault.

use super::{CaseResult, Fault, Report};
use crate::support::text::count;
use std::collections::HashMap;

/// How many further cases of a fault are named.
const MOST_OTHERS: usize = 3;

pub struct Outline<'a> {
    /// Its rank, from 1.
    pub number: usize,
    pub fault: &'a Fault,
    /// Those that the baseline doesn't list come first, and of them the smallest with the worst harm,
    /// on a valid input if there is one.
    pub cases: Vec<&'a CaseResult>,
    /// A case of the fault's rule, for its statement and clause.
    pub typical: &'a CaseResult,
}

impl Report {
    pub(crate) fn outlines(&self) -> Vec<Outline<'_>> {
        let by_id: HashMap<_, _> = self.cases.iter().map(|case| (&case.id, case)).collect();
        let mut outlines = Vec::new();
        for (number, fault) in (1..).zip(&self.faults) {
            let mut cases: Vec<_> = fault.cases.iter().filter_map(|id| by_id.get(id).copied()).collect();
            cases.sort_by_key(|case| (case.known, case.harm, case.valid != Some(true), case.bytes));
            if let Some(typical) = cases.iter().copied().find(|case| case.blamed_rule() == fault.rule) {
                outlines.push(Outline { number, fault, cases, typical });
            }
        }
        outlines
    }

    /// "3 faults, worst first".
    pub(crate) fn heading_of_faults(&self) -> String {
        let number = self.faults.len();
        count(number, "fault") + if number > 1 { ", worst first" } else { "" }
    }
}

impl<'a> Outline<'a> {
    /// The case to start from.
    pub fn example(&self) -> &'a CaseResult {
        self.cases[0]
    }

    /// "17 cases", and how many of them the baseline lists.
    pub fn size(&self) -> String {
        let cases = count(self.cases.len(), "case");
        match self.cases.iter().filter(|case| case.known).count() {
            0 => cases,
            _ if self.fault.known => format!("{cases}, known"),
            known => format!("{cases}, {known} known"),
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
    format!("{}, {}", count(case.bytes, "byte"), if case.valid == Some(true) { "valid" } else { "invalid" })
}

/// The ids of the few cases after the first, if there are any.
pub fn others(cases: &[&CaseResult]) -> Option<String> {
    let ids: Vec<_> = cases.iter().skip(1).take(MOST_OTHERS).map(|case| case.id.as_str()).collect();
    if ids.is_empty() {
        return None;
    }
    match cases.len() - 1 - ids.len() {
        0 => Some(ids.join(", ")),
        more => Some(format!("{} and {more} more", ids.join(", "))),
    }
}
