//! What the differences of a pair come to under the user's flags.

use super::Compare;
use crate::{check::policy::rules, input::read_file};
use anyhow::{Result, bail};
use pngcert_codec::{Reader, Rule};
use pngcert_core::verdict::{Judgement, Symptom, Verdict};
use pngcert_protocol::Claim;
use pngcert_report::{
    batch::Outcome,
    compare::{Compared, Paths},
};
use pngcert_suite::editor::comparison::{self, Comparison, Pair, ParsedFile};
use pngcert_support::text;
use std::{
    collections::HashSet,
    fs::{self, File},
    io::{self, BufRead, BufReader},
    path::Path,
};

pub struct Policy {
    comparison: comparison::Policy,
    allowed: HashSet<Rule>,
    failing: Verdict,
    lists_changes: bool,
    most_bytes: u64,
}

impl Policy {
    pub fn new(options: &Compare) -> Result<Self> {
        let chunk_type = |word: &String| match Claim::from_word(word) {
            Some(Claim::Chunk(kind)) => Ok(kind),
            _ => bail!("--supports takes chunk types, such as vpAg; \"{word}\" is none"),
        };
        Ok(Self {
            comparison: comparison::Policy {
                edition: options.edition.edition,
                known_chunks: options.supports.iter().map(chunk_type).collect::<Result<_>>()?,
                is_lossy: options.lossy,
                strips: options.strips,
                keeps_appearance: true,
            },
            allowed: rules(&options.allow)?,
            failing: Verdict::failing(options.strict),
            lists_changes: options.verbose || !options.before.is_dir(),
            most_bytes: options.limits.limits().decoded,
        })
    }

    pub fn compare(&self, paths: Paths, reader: &mut Reader) -> Outcome {
        let mut compared = Compared { paths: paths.clone(), ..Compared::default() };
        let missing = |expected, actual| Judgement::new(Verdict::Fail, Symptom::NoFile, expected, actual);
        match (&paths.before, &paths.after) {
            (Some(before), Some(after)) => {
                let comparison = self.compare_files(before, after, reader, &mut compared);
                self.settle(&comparison.unwrap_or_else(|reason| Comparison::impossible(&reason)), &mut compared);
            }
            (Some(_), None) => compared.findings.push(missing("a copy", "none: it is missing from the second folder")),
            (None, _) => compared.findings.push(missing("an original", "none: it is missing from the first folder")),
        }
        compared.into_outcome(self.failing, self.lists_changes)
    }

    /// A file is held to the limit on its pixels.
    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        let unreadable = |reason: String| format!("can't read {}: {reason}", text::path(path));
        let bytes = read_file(path, self.most_bytes).map_err(|error| unreadable(error.to_string()))?;
        bytes.ok_or_else(|| unreadable(format!("it is larger than {} bytes; raise --max-decoded", self.most_bytes)))
    }

    /// The size of two regular files that are past the limit and have the same bytes, which takes no memory to tell.
    fn size_if_large_and_identical(&self, old: &Path, new: &Path) -> Option<usize> {
        let size = |path| Some(fs::metadata(path).ok().filter(fs::Metadata::is_file)?.len());
        let size = size(old).filter(|&old_size| old_size > self.most_bytes && size(new) == Some(old_size))?;
        have_same_bytes(old, new).ok()?.then_some(size as usize)
    }

    /// The error says why a file can't be had.
    fn compare_files(
        &self,
        old: &Path,
        new: &Path,
        reader: &mut Reader,
        compared: &mut Compared,
    ) -> Result<Comparison, String> {
        if let Some(size) = self.size_if_large_and_identical(old, new) {
            compared.sizes = Some([size; 2]);
            compared.is_identical = true;
            return Ok(Comparison::of_identical_bytes());
        }
        let old = self.read(old)?;
        let new = self.read(new)?;
        compared.sizes = Some([old.len(), new.len()]);
        if old == new {
            compared.is_identical = true;
            return Ok(Comparison::of_identical_bytes());
        }
        let [before, after] = [old, new].map(|file| ParsedFile::new(&file, reader, self.comparison.edition));
        let pair = Pair { before: &before, after: &after, policy: &self.comparison, most_bytes: self.most_bytes };
        compared.changes = comparison::changes(&pair);
        compared.notes = comparison::notes(&pair);
        Ok(Comparison::of(&pair))
    }

    /// The flags excuse differences, and never an aspect that wasn't compared.
    fn settle(&self, comparison: &Comparison, compared: &mut Compared) {
        let mut found = comparison.differences();
        let is_permitted = self.comparison.permitted(&found);
        let is_allowed = |difference: &Judgement| difference.broken.is_some_and(|rule| self.allowed.contains(&rule));
        found.retain(|difference| !is_permitted(difference) && !is_allowed(difference));
        found.sort_by_key(|finding| std::cmp::Reverse(finding.verdict));
        compared.findings = found;
        compared.aspects = comparison.aspects().iter().map(|(aspect, result)| (aspect.word(), result.word())).collect();
        compared.problem = comparison.not_compared();
    }
}

fn have_same_bytes(one: &Path, other: &Path) -> io::Result<bool> {
    let mut one = BufReader::new(File::open(one)?);
    let mut other = BufReader::new(File::open(other)?);
    loop {
        let (left, right) = (one.fill_buf()?, other.fill_buf()?);
        let shared = left.len().min(right.len());
        if shared == 0 || left[..shared] != right[..shared] {
            return Ok(left == right);
        }
        one.consume(shared);
        other.consume(shared);
    }
}
