//! `explain`.

use super::options::edition_parser;
use crate::{
    report::check::formats::chunk_line,
    roles::decoder::suite::{Case, Duty, OUT_OF_REACH, Suite},
    support::text::{self, count, digest},
};
use anyhow::{Result, bail};
use clap::Args;
use pngcert_codec::{Edition, Party, Reader, Rule, Strength};

const MOST_CHUNKS: usize = 24;
const MOST_BYTES: usize = 320;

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
}

impl Explain {
    pub fn text(&self) -> Result<String> {
        let editions: Vec<_> = Edition::ALL
            .iter()
            .rev()
            .copied()
            .filter(|&edition| self.edition.is_none_or(|chosen| chosen == edition))
            .collect();
        let latest = |rule: Rule| editions.iter().find_map(|&edition| Some((edition, rule.level(edition)?)));
        let list = |wanted: &dyn Fn(Rule) -> bool| -> String {
            let line = |&rule: &Rule| {
                Some(format!("{rule:28} {:8}{}\n", latest(rule).filter(|_| wanted(rule))?.1.name(), rule.statement()))
            };
            Rule::ALL.iter().filter_map(line).collect()
        };
        let Some(id) = &self.id else {
            let words = self.search.as_deref().unwrap_or_default().to_lowercase();
            let found = list(&|rule| {
                words
                    .split_whitespace()
                    .all(|word| format!("{rule} {}", rule.statement()).to_lowercase().contains(word))
            });
            return if found.is_empty() { bail!("no rule has the words \"{words}\"") } else { Ok(found) };
        };
        if let Some(rule) = Rule::from_id(id) {
            let Some((edition, _)) = latest(rule) else {
                bail!("{} doesn't have the rule {rule}", editions[0].title())
            };
            return Ok(explain_rule(rule, &Suite::new(edition)));
        }
        let word = id.to_ascii_lowercase();
        let topic = list(&|rule| rule.subject().name() == word || rule.binds().name() == word);
        if !topic.is_empty() {
            return Ok(topic);
        }
        let mut ids: Vec<_> = Rule::ALL.iter().map(ToString::to_string).collect();
        for &edition in &editions {
            let suite = Suite::new(edition);
            if let Some(case) = suite.case(id.trim_end_matches(".png")) {
                return Ok(explain_case(case));
            }
            ids.extend(suite.cases.into_iter().map(|case| case.id));
        }
        bail!("no rule or case is called \"{id}\"{}", text::nearest(id, ids.iter().map(String::as_str)))
    }
}

fn clause(rule: Rule, edition: Edition) -> String {
    rule.clause(edition)
        .map(|clause| format!("{clause}{}", clause.url().map(|url| format!(" <{url}>")).unwrap_or_default()))
        .unwrap_or_default()
}

fn owes(duty: Duty) -> String {
    format!("{} (otherwise: {})", duty.describe().0, duty.describe().1)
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

fn explain_rule(rule: Rule, suite: &Suite) -> String {
    let mut out = format!("{rule}\n{}\n{}\n\n", rule.statement(), meaning(rule, suite.edition));
    for &edition in Edition::ALL.iter().rev() {
        if let Some(label) = rule.label(edition) {
            out += &format!("  edition {edition:6} {label:7} {}\n", clause(rule, edition));
        }
    }
    out.extend(
        OUT_OF_REACH
            .iter()
            .filter(|(other, _)| *other == rule)
            .map(|(_, reason)| format!("\nOut of reach of a case: {reason}\n")),
    );
    let cases: Vec<_> = suite.cases.iter().filter(|case| case.rule == rule).collect();
    for duty in Duty::ALL.into_iter().filter(|&duty| cases.iter().any(|case| case.expectation.duty == duty)) {
        out += &format!("\nA decoder owes {} on:\n", owes(duty));
        out.extend(
            cases
                .iter()
                .filter(|case| case.expectation.duty == duty)
                .map(|case| format!("  {:8}{}\n", if case.is_valid() { "valid" } else { "invalid" }, case.id)),
        );
    }
    out
}

fn explain_case(case: &Case) -> String {
    let findings: Vec<_> = case.findings.iter().map(ToString::to_string).collect();
    let draws = if findings.is_empty() { String::new() } else { format!("; draws {}", findings.join(" and ")) };
    let mut out = format!(
        "{}\n{}\n\n  rule     {}: {}\n  clause   {}\n",
        case.id,
        case.reason,
        case.rule,
        case.rule.statement(),
        clause(case.rule, case.edition)
    );
    out += &format!(
        "  file     {}{draws}\n  owes     {}\n",
        if case.is_valid() { "valid" } else { "invalid" },
        owes(case.expectation.duty)
    );
    out.extend(case.needs().map(|claim| format!("  claim    judged in full only if the decoder claims {claim}\n")));
    out.extend(case.is_large.then_some("  large    a decoder may plead a limit of its own\n"));
    if case.expectation.duty.has_pixels() {
        let image = &case.expectation.image;
        out += &format!(
            "  pixels   {}x{}, {} bits, SHA-256 {}\n",
            image.width(),
            image.height(),
            image.depth(),
            digest(image.bytes())
        );
        out.extend(
            (!case.expectation.frames.is_empty()).then(|| format!("  frames   {}\n", case.expectation.frames.len())),
        );
    }
    let mut chunks = Vec::new();
    let report =
        Reader::new(case.edition).inspect(&case.bytes[..], |chunk| chunks.push(chunk_line(chunk))).unwrap_or_default();
    let more = |total: usize, shown: usize, what| {
        (total > shown).then(|| format!("  ... and {}\n", count(total - shown, what)))
    };
    out += "\n";
    out.extend(chunks.iter().take(MOST_CHUNKS).cloned().chain(more(chunks.len(), MOST_CHUNKS, "more chunk")));
    out.extend(report.findings.iter().map(|finding| format!("  {}: {finding}\n", finding.severity)));
    out += &format!("\n{}:\n", count(case.bytes.len(), "byte"));
    for (line, bytes) in case.bytes[..case.bytes.len().min(MOST_BYTES)].chunks(16).enumerate() {
        let hex: Vec<_> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        let letters: String =
            bytes.iter().map(|&byte| if byte.is_ascii_graphic() { char::from(byte) } else { '.' }).collect();
        out += &format!("  {:6}  {:47}  {letters}\n", 16 * line, hex.join(" "));
    }
    out + &more(case.bytes.len(), MOST_BYTES, "more byte").unwrap_or_default()
}
