//! The grammar of one line of a baseline.

use crate::results::Entry;
use pngcert_core::verdict::Symptom;
use pngcert_support::text::printable;
use std::{collections::BTreeSet, fmt};

const HEADER: &str = "# pngcert baseline ";
/// Format 2 added symptoms, `claims:`, `suite:` and `at-exit`. A line of format 1 means what it did.
pub const FORMAT: u32 = 2;
const CLAIMS: &str = "claims:";
const SUITE: &str = "suite:";
const ADVISORY: &str = "advisory";
const NO_CRASH: &str = "no-crash";

/// What a line says.
#[derive(PartialEq)]
pub enum Statement {
    /// A comment, or nothing.
    Comment,
    Format(u32),
    /// The revision of the suite that the baseline was blessed with.
    Suite(u32),
    /// What the program claimed then.
    Claims(BTreeSet<String>),
    Entry(Entry),
}

impl Statement {
    pub fn parse(line: &str) -> Result<Self, &'static str> {
        match line.trim().strip_prefix(HEADER).map(str::parse) {
            Some(Ok(format @ 1..=FORMAT)) => return Ok(Self::Format(format)),
            Some(Ok(_)) => return Err("this baseline needs a newer pngcert"),
            _ => {}
        }
        let (words, reason) = line.split_once('#').unwrap_or((line, ""));
        if words.contains(char::REPLACEMENT_CHARACTER) {
            return Err("it is not UTF-8 text before the #");
        }
        let entry =
            |pattern| Entry { pattern: printable(pattern), reason: printable(reason.trim()), ..Entry::default() };
        const GRAMMAR: &str =
            "a line is one id or pattern, then no-crash or how it fails (such as wrong-pixels), then # and a reason";
        Ok(match words.split_whitespace().collect::<Vec<_>>()[..] {
            [] => Self::Comment,
            [CLAIMS, ref claims @ ..] => Self::Claims(claims.iter().map(|claim| printable(claim)).collect()),
            [SUITE, revision] => Self::Suite(revision.parse().map_err(|_| "the suite's revision is a whole number")?),
            [pattern] => Self::Entry(entry(pattern)),
            [ADVISORY, pattern] | [ADVISORY, pattern, NO_CRASH] => {
                Self::Entry(Entry { advisory: true, ..entry(pattern) })
            }
            [pattern, NO_CRASH] => Self::Entry(Entry { no_crash: true, ..entry(pattern) }),
            [pattern, word] => Self::Entry(Entry { symptom: Some(symptom(word).ok_or(GRAMMAR)?), ..entry(pattern) }),
            _ => return Err(GRAMMAR),
        })
    }

    /// Records those of the claims that can stand in a line. No other word means anything to us.
    pub fn claims(claims: &BTreeSet<String>) -> Self {
        let is_plain = |claim: &&String| claim.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'#');
        Self::Claims(claims.iter().filter(is_plain).cloned().collect())
    }
}

/// A symptom is spelled as in a report, with hyphens for its spaces.
fn symptom(word: &str) -> Option<Symptom> {
    let symptom: Symptom = serde_json::from_value(word.replace('-', " ").into()).ok()?;
    (!symptom.is_none()).then_some(symptom)
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Comment => Ok(()),
            Self::Format(format) => write!(f, "{HEADER}{format}"),
            Self::Suite(revision) => write!(f, "{SUITE} {revision}"),
            Self::Claims(claims) => {
                f.write_str(CLAIMS)?;
                claims.iter().try_for_each(|claim| write!(f, " {claim}"))
            }
            Self::Entry(Entry { pattern, advisory, no_crash, symptom, reason, .. }) => match symptom {
                _ if *advisory => write!(f, "{ADVISORY} {pattern}  # {reason}"),
                Some(symptom) => write!(f, "{pattern} {}  # {reason}", symptom.words().replace(' ', "-")),
                None if *no_crash => write!(f, "{pattern} {NO_CRASH}  # {reason}"),
                None => write!(f, "{pattern}  # {reason}"),
            },
        }
    }
}
