//! What the differences of a pair come to under the user's flags.

use super::Compare;
use crate::{
    cli::check::policy::rules,
    exchange::{Claim, Claims},
    report::compare::{Outcome, Paths},
    roles::editor::comparison::{self, Pair, Reading},
    support::text,
    verdict::{Judgement, Symptom, Verdict},
};
use anyhow::{Result, bail};
use pngcert_codec::{Edition, Reader, Rule};
use std::{
    collections::HashSet,
    fs::File,
    io::{self, Read},
    path::Path,
};

pub struct Policy {
    edition: Edition,
    claims: Claims,
    allowed: HashSet<Rule>,
    failing: Verdict,
    most_bytes: u64,
}

impl Policy {
    pub fn new(options: &Compare) -> Result<Self> {
        let edition = options.edition.edition;
        let mut words: Vec<_> = options.supports.iter().map(String::as_str).collect();
        if let Some(word) = words.iter().find(|word| !matches!(Claim::from_word(word), Some(Claim::Chunk(_)))) {
            bail!("--supports takes chunk types, such as vpAg; \"{word}\" is none");
        }
        // That a tool doesn't know a chunk excuses the tool, and is no comfort to whoever owns the image.
        words.push("sRGB");
        words.extend((edition >= Edition::Third).then_some(Claim::ANIMATION.word()));
        words.extend(options.lossy.then_some(Claim::Lossy.word()));
        words.extend(options.strips.then_some(Claim::Strips.word()));
        let claims = Claims::new("", &words);
        Ok(Self {
            edition,
            claims,
            allowed: rules(&options.allow)?,
            failing: Verdict::failing(options.strict),
            most_bytes: options.limits.limits().decoded,
        })
    }

    pub fn compare(&self, paths: Paths, reader: &mut Reader) -> Outcome {
        let mut outcome = Outcome::new(paths.clone(), self.failing);
        let missing = |expected, actual| Judgement::new(Verdict::Fail, Symptom::NoFile, expected, actual);
        match (&paths.before, &paths.after) {
            (Some(before), Some(after)) => {
                if let Err(problem) = self.compare_files(before, after, reader, &mut outcome) {
                    outcome.problem = Some(problem);
                }
            }
            (Some(_), None) => outcome.findings.push(missing("a copy", "none: it is missing from the second folder")),
            (None, _) => outcome.findings.push(missing("an original", "none: it is missing from the first folder")),
        }
        outcome
    }

    /// A pipe may have no end, so a file is held to the limit on its pixels.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = File::open(path)?;
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(file.metadata()?.len().min(self.most_bytes) as usize)?;
        file.take(self.most_bytes.saturating_add(1)).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > self.most_bytes {
            return Err(io::Error::other(format!("it is larger than {} bytes; raise --max-decoded", self.most_bytes)));
        }
        Ok(bytes)
    }

    /// The error says what kept the two from being compared in full.
    fn compare_files(&self, old: &Path, new: &Path, reader: &mut Reader, outcome: &mut Outcome) -> Result<(), String> {
        let read = |path| self.read(path).map_err(|error| format!("can't read {}: {error}", text::path(path)));
        let old = read(old)?;
        let new = read(new)?;
        outcome.sizes = Some([old.len(), new.len()]);
        if old == new {
            outcome.is_identical = true;
            return Ok(());
        }
        let before = Reading::new(&old, reader);
        let after = Reading::new(&new, reader);
        let pair = Pair { before: &before, after: &after, edition: self.edition, claims: &self.claims };
        outcome.changes = comparison::changes(&pair);

        let found = comparison::differences(&pair);
        let is_permitted = comparison::permitted(&found, &self.claims);
        let mut problem = None;
        for difference in found {
            // Whoever asks for smaller files or for no metadata hardly means to lose an animation.
            let is_excused = difference.symptom != Symptom::LostAnimation && is_permitted(&difference);
            if difference.verdict == Verdict::Skip {
                problem = Some(difference.actual);
            } else if !is_excused && !difference.broken.is_some_and(|rule| self.allowed.contains(&rule)) {
                outcome.findings.push(difference);
            }
        }
        outcome.findings.sort_by_key(|finding| std::cmp::Reverse(finding.verdict));
        problem.map_or(Ok(()), Err)
    }
}
