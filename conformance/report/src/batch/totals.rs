//! The last line of a report.

use super::Outcome;
use pngcert_support::text::count;
use std::collections::BTreeMap;

/// In the order of the line. Each file is in exactly one of the counts before `Warnings`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    Valid,
    Invalid,
    NotChecked,
    Repaired,
    Repairable,
    NeedsFlag,
    BeyondRepair,
    NotDone,
    Failed,
    OnOneSide,
    NotCompared,
    Advised,
    Harmless,
    Identical,
    Warnings,
    /// Files whose exit status is not what their validity implies, because of the flags.
    Denied,
    Allowed,
    UnlistedNotes,
    /// The sizes of the pairs that have both sides.
    BytesBefore,
    BytesAfter,
}

impl Count {
    fn words(self, number: usize) -> Option<String> {
        let words = match self {
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::NotChecked => "not checked",
            Self::Repaired => "repaired",
            Self::Repairable => "can be repaired",
            Self::NeedsFlag => "waiting for a flag",
            Self::BeyondRepair => "beyond repair",
            Self::NotDone => "not done",
            Self::Failed => "failed",
            Self::OnOneSide => "on one side only",
            Self::NotCompared => "not compared",
            Self::Advised => "with advisories",
            Self::Harmless => "changed without harm",
            Self::Identical => "identical",
            Self::Denied => "valid but denied",
            Self::Allowed => "invalid but allowed",
            Self::Warnings => return Some(count(number, "warning")),
            Self::UnlistedNotes => return Some(format!("{} (--notes lists them)", count(number, "note"))),
            Self::BytesBefore | Self::BytesAfter => return None,
        };
        Some(format!("{number} {words}"))
    }
}

pub struct Totals {
    pub files: usize,
    counts: BTreeMap<Count, usize>,
}

impl Totals {
    /// The line gives these counts even if they are 0.
    pub fn showing(counts: &[Count]) -> Self {
        Self { files: 0, counts: counts.iter().map(|&count| (count, 0)).collect() }
    }

    pub fn add(&mut self, outcome: &Outcome) {
        self.files += 1;
        for &(count, number) in outcome.counts.iter().filter(|(_, number)| *number > 0) {
            *self.counts.entry(count).or_default() += number;
        }
    }

    pub fn summary(&self) -> String {
        let words = |(count, &number): (&Count, &usize)| count.words(number);
        let files: Vec<_> = self.counts.range(..Count::Warnings).filter_map(words).collect();
        let mut parts = vec![format!("{}: {}", count(self.files, "file"), files.join(", "))];
        parts.extend(self.counts.range(Count::Warnings..).filter_map(words));
        let bytes = |count| self.counts.get(&count).copied().unwrap_or_default();
        let (before, after) = (bytes(Count::BytesBefore), bytes(Count::BytesAfter));
        if before != 0 && before != after {
            parts.push(format!("size {:+.1}%", 100.0 * (after as f64 / before as f64 - 1.0)));
        }
        parts.join("; ")
    }
}
