//! The pages that are generated from the catalogue, the suite and the ledger.

use crate::{
    cases::Cases,
    ledger::{PARTIES, Text},
};
use anyhow::{Context, Result};
use pngcert_codec::{Edition, Rule, Strength};
use pngcert_suite::{
    decoder::suite::{OUT_OF_REACH, Suite},
    owners,
};
use std::path::Path;

const NOTICE: &str = "<!-- Written by `cargo xtask generate`. -->";

pub fn pages(suites: &[Suite], all: &[Cases], ledger: &[Text]) -> [(&'static str, String); 2] {
    [("docs/rules.md", rules(all)), ("docs/coverage.md", coverage(suites, all, ledger))]
}

pub fn unexplained_rulings(root: &Path) -> Result<Vec<String>> {
    let page = std::fs::read_to_string(root.join("docs/rulings.md")).context("can't read docs/rulings.md")?;
    let is_ruling = |rule: &&Rule| Edition::ALL.iter().any(|&edition| rule.strength(edition) == Some(Strength::Ruling));
    let missing = Rule::ALL.iter().filter(is_ruling).filter(|rule| !page.contains(&format!("`{rule}`")));
    Ok(missing.map(|rule| format!("{rule} is a ruling, and docs/rulings.md gives no reason for it")).collect())
}

/// Such as "shall (1.0 to 2), should (3)".
fn levels(rule: Rule) -> String {
    let describe = |run: &[Edition]| match (rule.label(run[0])?, run) {
        (label, [first, .., last]) => Some(format!("{label} ({first} to {last})")),
        (label, _) => Some(format!("{label} ({})", run[0])),
    };
    let runs = Edition::ALL.chunk_by(|&older, &newer| rule.strength(older) == rule.strength(newer));
    runs.filter_map(describe).collect::<Vec<_>>().join(", ")
}

fn rules(suites: &[Cases]) -> String {
    let mut page = format!(
        "{NOTICE}\n\n# Rules\n\n`pngcert explain ID` gives a rule's clause in each edition, its cases, and what a program owes on them.\n\n\
         | Level | Meaning | In `check` |\n|---|---|---|\n\
         | shall | A file that breaks the rule doesn't conform | error |\n\
         | should | A recommendation about files | warning |\n\
         | ruling | The text is silent or at odds with itself; see [the rulings](rulings.md) | warning |\n\
         | note | Something legal that is worth naming | note |\n\
         | decoder, encoder, editor | The rule binds such programs, and no file can break it. It is a shall unless another word follows | |\n\n\
         The clause and the number of cases are those of the latest edition that has the rule.\n\n\
         | Rule | Statement | Level (editions) | Clause | Cases |\n|---|---|---|---|--:|\n"
    );
    for &rule in Rule::ALL {
        let Some((suite, clause)) = suites.iter().rev().find_map(|suite| Some((suite, rule.clause(suite.edition)?)))
        else {
            continue;
        };
        let name = clause.to_string().replace("PNG Third Edition, ", "");
        let link = clause.url().map_or(name.clone(), |url| format!("[{name}]({url})"));
        let cases = suite.cases.iter().filter(|case| case.rule == rule).count();
        page += &format!("| `{rule}` | {} | {} | {link} | {cases} |\n", rule.statement(), levels(rule));
    }
    page
}

/// How many cases each role has in each edition.
fn cases_by_role(all: &[Cases]) -> String {
    let roles: Vec<_> = owners().collect();
    let heads: Vec<_> = roles.iter().map(|role| format!("Cases for {role}s")).collect();
    let mut table = format!("\n| Edition | {} |\n|---|{}\n", heads.join(" | "), "--:|".repeat(roles.len()));
    for Cases { edition, cases } in all {
        let counts = roles.iter().map(|&role| cases.iter().filter(|case| case.role == role).count().to_string());
        table += &format!("| {edition} | {} |\n", counts.collect::<Vec<_>>().join(" | "));
    }
    table
}

fn coverage(suites: &[Suite], all: &[Cases], ledger: &[Text]) -> String {
    let mut page = format!(
        "{NOTICE}\n\n# Coverage\n\n## Rules and cases\n\n| Edition | Rules | Valid files | Invalid files |\n|---|--:|--:|--:|\n"
    );
    for Suite { edition, cases } in suites {
        let rules = Rule::ALL.iter().filter(|rule| rule.level(*edition).is_some()).count();
        let valid = cases.iter().filter(|case| case.is_valid()).count();
        page += &format!("| {edition} | {rules} | {valid} | {} |\n", cases.len() - valid);
    }
    page += &cases_by_role(all);
    page += "\nEach rule has valid files on its boundaries and, if it binds files, broken ones just past them. These are out of reach:\n\n";
    page.extend(OUT_OF_REACH.iter().map(|(rule, reason)| format!("- `{rule}`: {reason}\n")));
    page += "\n## Requirements\n\nThe ledger in `ledger/` has a model-written row for each shall, must and should. A row points to its rules, or says\n\
             whom it binds out of sight of any file: an encoder's choices, an editor, a display, a decoder's inner workings, those\n\
             who register chunks, or only the reader.\n\n";
    page += &format!("| Text | Requirements | With rules | {} |\n", PARTIES.join(" | "));
    page += &format!("|---|{}\n", "--:|".repeat(2 + PARTIES.len()));
    for Text { title, rows, .. } in ledger {
        let parties = PARTIES.map(|party| rows.iter().filter(|row| row.binds == party).count().to_string());
        let with_rules = rows.iter().filter(|row| !row.rules.is_empty()).count();
        page += &format!("| {title} | {} | {with_rules} | {} |\n", rows.len(), parties.join(" | "));
    }
    for Text { title, rows, .. } in ledger {
        page += &format!("\n### {title}\n\n| Clause | Word | Requirement | Rules, or why none |\n|---|---|---|---|\n");
        for row in rows {
            let account = if row.rules.is_empty() {
                format!("{}: {}", row.binds, row.reason)
            } else {
                format!("`{}`", row.rules.join("` `"))
            };
            page += &format!("| {} | {} | {} | {account} |\n", row.anchor, row.word, row.requirement);
        }
    }
    page
}
