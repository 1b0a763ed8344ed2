//! `explain`.

use super::{options::edition_parser, output};
use anyhow::{Result, bail, ensure};
use clap::Args;
use pngcert_codec::{Edition, Party, Reader, Rule, Strength};
use pngcert_core::{
    case::Case,
    role::{Expectation, Role, Task},
};
use pngcert_protocol::RoleName;
use pngcert_report::check::chunk_line;
use pngcert_suite::decoder::suite::OUT_OF_REACH;
use pngcert_support::text::{self, count, with_address};
use std::path::PathBuf;

/// A case's list of chunks and its dump each fit a terminal of 24 lines or so. The dump has 16 bytes a line.
const MOST_CHUNKS: usize = 24;
const MOST_BYTES: usize = 20 * 16;

#[derive(Args)]
pub struct Explain {
    /// A rule, a case, or a topic such as tIME or decoder. Without it, the rules are listed
    id: Option<String>,
    /// List the rules whose id or statement has all these words
    #[arg(long, value_name = "WORDS", conflicts_with = "id")]
    search: Option<String>,
    /// The text to go by [default: the latest that has the id]
    #[arg(long, value_parser = edition_parser())]
    edition: Option<Edition>,
    /// Write the case's input to this file instead; - is standard output
    #[arg(short, long, value_name = "FILE", requires = "id")]
    output: Option<PathBuf>,
}

impl Explain {
    pub fn execute(&self) -> Result<()> {
        match (&self.id, &self.output) {
            (Some(id), Some(_)) if Rule::from_id(id).is_some() => bail!("{id} is a rule, and only a case has a file"),
            (Some(id), Some(path)) => output::write(path, &[&self.find_case(id)?.input]),
            _ => Ok(output::print(&self.text()?)?),
        }
    }

    /// The latest first.
    fn editions(&self) -> Vec<Edition> {
        let is_wanted = |edition: &Edition| self.edition.is_none_or(|chosen| chosen == *edition);
        Edition::ALL.iter().rev().copied().filter(is_wanted).collect()
    }

    /// The latest of the editions that has the rule.
    fn latest_with(&self, rule: Rule) -> Option<Edition> {
        self.editions().into_iter().find(|&edition| rule.level(edition).is_some())
    }

    /// A line for each rule that is wanted.
    fn list(&self, is_wanted: impl Fn(Rule) -> bool) -> String {
        let mut out = String::new();
        for &rule in Rule::ALL.iter().filter(|&&rule| is_wanted(rule)) {
            if let Some(level) = self.latest_with(rule).and_then(|edition| rule.level(edition)) {
                out += &format!("{rule:28} {:8}{}\n", level.name(), rule.statement());
            }
        }
        out
    }

    fn text(&self) -> Result<String> {
        let Some(id) = &self.id else {
            let words = self.search.as_deref().unwrap_or_default().to_lowercase();
            let found = self.list(|rule| {
                let text = format!("{rule} {}", rule.statement()).to_lowercase();
                words.split_whitespace().all(|word| text.contains(word))
            });
            ensure!(!found.is_empty(), "no rule has the words \"{words}\"");
            return Ok(found);
        };
        if let Some(rule) = Rule::from_id(id) {
            let Some(edition) = self.latest_with(rule) else {
                bail!("{} doesn't have the rule {rule}", self.editions()[0].title())
            };
            return Ok(explain_rule(rule, edition));
        }
        let word = id.to_ascii_lowercase();
        let topic = self.list(|rule| rule.subject().name() == word || rule.binds().name() == word);
        if topic.is_empty() { Ok(self.find_case(id)?.explanation) } else { Ok(topic) }
    }

    fn find_case(&self, id: &str) -> Result<Found> {
        let mut ids: Vec<_> = Rule::ALL.iter().map(ToString::to_string).collect();
        for edition in self.editions() {
            for role in pngcert_suite::owners() {
                match pngcert_suite::perform(role, FindCase { id, edition }) {
                    Ok(found) => return Ok(found),
                    Err(others) => ids.extend(others),
                }
            }
        }
        bail!("no rule or case is called \"{id}\"{}", text::nearest(id, ids.iter().map(String::as_str)))
    }
}

fn clause(rule: Rule, edition: Edition) -> String {
    rule.clause(edition).map(with_address).unwrap_or_default()
}

/// Whom the rule binds, and what comes of breaking it.
fn meaning(rule: Rule, edition: Edition) -> String {
    let Some(strength) = rule.strength(edition) else { return String::new() };
    let program = match (rule.binds(), strength) {
        (Party::Datastream, Strength::Shall) => return "A file that breaks it doesn't conform.".into(),
        (Party::Datastream, Strength::Should) => {
            return "A file that goes against it conforms, and draws a warning.".into();
        }
        (Party::Datastream, Strength::Ruling) => {
            return "The text is silent or at odds with itself, so this is our ruling, and at most a warning.".into();
        }
        (Party::Datastream, Strength::Note) => return "This is legal, and draws a note.".into(),
        (Party::Decoder | Party::Encoder | Party::Editor, _) => rule.binds().name(),
    };
    let force = match strength {
        Strength::Shall | Strength::Note => "",
        Strength::Should => " The text only recommends it.",
        Strength::Ruling => " The text is silent or at odds with itself, so this is our ruling.",
    };
    format!("It binds {program}s: no file can break it.{force}")
}

fn explain_rule(rule: Rule, latest: Edition) -> String {
    let mut out = format!("{rule}\n{}\n{}\n\n", rule.statement(), meaning(rule, latest));
    for &edition in Edition::ALL.iter().rev() {
        if let Some(label) = rule.label(edition) {
            out += &format!("  edition {edition:6} {label:7} {}\n", clause(rule, edition));
        }
    }
    for (_, reason) in OUT_OF_REACH.iter().filter(|(other, _)| *other == rule) {
        out += &format!("\nOut of reach of a case: {reason}\n");
    }
    // A suite takes a moment to make, and the editors' has no case on another party's rule.
    let may_have_cases = |&role: &RoleName| (role == RoleName::Editor) == (rule.binds() == Party::Editor);
    for role in pngcert_suite::owners().filter(may_have_cases) {
        out += &pngcert_suite::perform(role, ListCases { rule, edition: latest });
    }
    out
}

/// Such as "an encoder".
fn a_program(role: RoleName) -> String {
    format!("{} {role}", if role.word().starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" })
}

fn validity<E>(case: &Case<E>) -> &'static str {
    if case.is_valid() { "valid" } else { "invalid" }
}

/// A role's cases for a rule, under what is owed on them.
struct ListCases {
    rule: Rule,
    edition: Edition,
}

impl Task for ListCases {
    type Output = String;

    fn perform<R: Role>(self) -> String {
        let mut groups: Vec<(String, String)> = Vec::new();
        for case in R::suite(self.edition).cases.iter().filter(|case| case.rule == self.rule) {
            let owes = R::owes(case);
            let line = format!("  {:8}{}\n", validity(case), case.id);
            match groups.iter_mut().find(|(other, _)| *other == owes) {
                Some((_, lines)) => *lines += &line,
                None => groups.push((owes, line)),
            }
        }
        let program = a_program(R::NAME).replacen('a', "A", 1);
        groups.iter().fold(String::new(), |out, (owes, lines)| out + &format!("\n{program} owes {owes} on:\n{lines}"))
    }
}

/// Explains a role's case, or gives the ids of those that it has.
struct FindCase<'a> {
    id: &'a str,
    edition: Edition,
}

struct Found {
    explanation: String,
    input: Vec<u8>,
}

impl Task for FindCase<'_> {
    type Output = Result<Found, Vec<String>>;

    fn perform<R: Role>(self) -> Self::Output {
        let suite = R::suite(self.edition);
        let ending = format!(".{}", R::Expectation::INPUT_ENDING);
        match suite.case(self.id.trim_end_matches(&ending)) {
            Some(case) => Ok(Found { explanation: explain_case::<R>(case), input: case.bytes.to_vec() }),
            None => Err(suite.cases.into_iter().map(|case| case.id).collect()),
        }
    }
}

fn explain_case<R: Role>(case: &Case<R::Expectation>) -> String {
    let findings: Vec<_> = case.findings.iter().map(ToString::to_string).collect();
    let draws = if findings.is_empty() { String::new() } else { format!("; draws {}", findings.join(" and ")) };
    let mut facts = vec![
        ("rule", format!("{}: {}", case.rule, case.rule.statement())),
        ("clause", clause(case.rule, case.edition)),
        ("file", format!("{}{draws}", validity(case))),
        ("owes", R::owes(case)),
    ];
    if case.is_large {
        facts.push(("large", format!("{} may plead a limit of its own", a_program(R::NAME))));
    }
    facts.extend(R::facts(case));

    let mut out = format!("{}\n{}\n\n", case.id, case.reason);
    out.extend(facts.iter().map(|(label, fact)| format!("  {label:8} {fact}\n")));
    if R::Expectation::INPUT_ENDING == "png" {
        out += &listing(&case.bytes, case.edition);
    }
    out + &dump(&case.bytes)
}

fn more(total: usize, shown: usize, what: &str) -> Option<String> {
    (total > shown).then(|| format!("  ... and {}\n", count(total - shown, what)))
}

/// A file's chunks and findings.
fn listing(file: &[u8], edition: Edition) -> String {
    let mut chunks = Vec::new();
    let report = Reader::new(edition).inspect(file, |chunk| chunks.push(chunk_line(chunk))).unwrap_or_default();
    let mut out = "\n".to_string();
    out.extend(chunks.iter().take(MOST_CHUNKS).cloned().chain(more(chunks.len(), MOST_CHUNKS, "more chunk")));
    out.extend(report.findings.iter().map(|finding| format!("  {}: {finding}\n", finding.severity)));
    out
}

fn dump(input: &[u8]) -> String {
    let mut out = format!("\n{}:\n", count(input.len(), "byte"));
    for (line, bytes) in input[..input.len().min(MOST_BYTES)].chunks(16).enumerate() {
        let hex: Vec<_> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        let letters: String =
            bytes.iter().map(|&byte| if byte.is_ascii_graphic() { char::from(byte) } else { '.' }).collect();
        out += &format!("  {:6}  {:47}  {letters}\n", 16 * line, hex.join(" "));
    }
    out + &more(input.len(), MOST_BYTES, "more byte").unwrap_or_default()
}
