//! Reads stored reports, and joins the shards of a run.

use super::result::{FORMAT, Report};
use pngcert_core::case::Shard;
use pngcert_support::{Error, files, text};
use std::path::Path;

impl Report {
    #[doc(hidden)]
    pub fn read(path: &Path) -> Result<Self, Error> {
        let report: Self = files::read_json(path, "report of `pngcert run --format json`", FORMAT)?;
        if let Some(gap) = report.missing_cases() {
            return Err(Error::new(format_args!("{} is not whole: {gap}", text::path(path))));
        }
        Ok(report)
    }

    /// Says how the cases differ from those that the run selected for this shard, if they do.
    fn missing_cases(&self) -> Option<String> {
        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 1, count: 1 });
        if !(1..=count).contains(&index) {
            return Some(format!("there is no shard {index}/{count}"));
        }
        let due = (self.selected as u64).saturating_sub(index - 1).div_ceil(count);
        let not_run = if self.stopped.is_some() { self.summary.not_run as u64 } else { 0 };
        if (self.cases.len() as u64).saturating_add(not_run) != due {
            return Some(format!("it selected {}, and holds {}", text::count(due as usize, "case"), self.cases.len()));
        }
        let places = (index - 1..self.selected as u64).step_by(count as usize);
        let (stray, _) = self.cases.iter().zip(places).find(|(case, place)| case.index as u64 != *place)?;
        Some(format!("{} stands in the place of another case", stray.id))
    }

    /// Takes every shard of one run, in any order, or one unsharded report. The result has yet to be tallied.
    #[doc(hidden)]
    pub fn merge(mut parts: Vec<Self>) -> Result<Self, Error> {
        parts.sort_by_key(|part| part.shard.map(|shard| shard.index));
        let shards: Vec<_> =
            parts.iter().map(|part| part.shard.map_or((1, 1), |shard| (shard.index, shard.count))).collect();
        if !shards.iter().copied().eq((1..=shards.len() as u64).map(|index| (index, shards.len() as u64))) {
            let given: Vec<_> = shards.iter().map(|(index, count)| format!("{index}/{count}")).collect();
            return Err(Error::new(format_args!("each shard is needed exactly once; these are {}", given.join(", "))));
        }
        let mut parts = parts.into_iter();
        let mut whole = Self { shard: None, ..parts.next().ok_or_else(|| Error::new("there is no report to merge"))? };
        for part in parts {
            let differences = [
                ("version of pngcert", part.pngcert != whole.pngcert),
                ("edition", part.edition != whole.edition),
                ("decoder", part.decoder != whole.decoder),
                ("filter", (&part.filters, part.selected) != (&whole.filters, whole.selected)),
                ("--strict", part.strict != whole.strict),
                ("baseline", (&part.baseline, &part.dropped_claims) != (&whole.baseline, &whole.dropped_claims)),
            ];
            if let Some((what, _)) = differences.iter().find(|(_, differs)| *differs) {
                return Err(Error::new(format_args!("the reports are not of one run: the {what} differs")));
            }
            whole.summary.not_run = whole.summary.not_run.saturating_add(part.summary.not_run);
            whole.stopped = whole.stopped.or(part.stopped);
            whole.refuses_basic_cases |= part.refuses_basic_cases;
            whole.at_exit.join(part.at_exit);
            whole.probes.extend(part.probes);
            whole.cases.extend(part.cases);
        }
        whole.cases.sort_by_key(|case| case.index);
        Ok(whole)
    }
}
