//! Counts how often one bug shows as one fault, and two bugs as two.

use crate::mutants::share;
use pngcert::{Report, Verdict};
use std::collections::HashSet;

/// How many faults or finds each single bug came to.
#[derive(Default)]
pub struct Singles(Vec<usize>);

impl Singles {
    /// A bug that nothing exposed is left out.
    pub fn add(&mut self, count: usize) {
        if count > 0 {
            self.0.push(count);
        }
    }

    pub fn print(&self, what: &str) {
        let those = |is_wanted: fn(usize) -> bool| self.0.iter().filter(|&&count| is_wanted(count)).count();
        println!(
            "{what}: {} show as one, {} as two or three, {} as more; the most is {}",
            share(those(|count| count == 1), self.0.len()),
            those(|count| matches!(count, 2 | 3)),
            those(|count| count > 3),
            self.0.iter().max().unwrap_or(&0)
        );
    }
}

#[derive(Default)]
pub struct Pairs {
    judged: usize,
    apart: usize,
    exactly_two: usize,
}

pub fn failures(report: &Report) -> HashSet<&str> {
    report.cases.iter().filter(|case| case.verdict == Verdict::Fail).map(|case| &*case.id).collect()
}

/// The place of the fault that holds most of these cases, if any holds one.
pub fn main_fault(report: &Report, cases: &HashSet<&str>) -> Option<usize> {
    let held = report.faults.iter().map(|fault| fault.cases.iter().filter(|id| cases.contains(&***id)).count());
    held.enumerate().filter(|&(_, held)| held > 0).max_by_key(|&(_, held)| held).map(|(place, _)| place)
}

impl Pairs {
    /// `both` is the report on a program with the bugs of the two others. They are kept apart if the cases that only the
    /// first fails are mostly in another fault than those that only the second fails.
    ///
    /// `None` if one bug has no case of its own, so that nothing could tell them apart.
    pub fn add(&mut self, first: &Report, second: &Report, both: &Report) -> Option<bool> {
        let (first, second) = (failures(first), failures(second));
        let is_apart = main_fault(both, &(&first - &second))? != main_fault(both, &(&second - &first))?;
        self.judged += 1;
        self.apart += usize::from(is_apart);
        self.exactly_two += usize::from(is_apart && both.faults.len() == 2);
        Some(is_apart)
    }

    pub fn print(&self, what: &str) {
        println!("{what}: {} are kept apart, {} as exactly two", share(self.apart, self.judged), self.exactly_two);
    }
}
