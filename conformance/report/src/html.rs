//! The report as one page that needs nothing else. The template escapes all that it is given.

use base64::{Engine, engine::general_purpose::STANDARD};
use pngcert_codec::Rule;
use pngcert_core::{case::Suite, verdict::Verdict};
use pngcert_runner::results::{AtExit, CaseResult, Report, Summary, ranked_fault::RankedFault};
use pngcert_support::Error;
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};

/// Fills a template that extends `page.html`.
pub fn fill(template: &str, values: &Value) -> Result<String, Error> {
    let mut environment = minijinja::Environment::new();
    environment.add_global("version", pngcert_runner::results::VERSION);
    environment.add_template("page.html", include_str!("page.html")).map_err(Error::new)?;
    environment.render_named_str("report.html", template, minijinja::value::Serde(values)).map_err(Error::new)
}

/// `suite` is the one that was run. The page offers its failing files for download.
pub fn render(report: &Report, suite: &Suite<()>) -> Result<String, Error> {
    let files: HashMap<_, _> = suite.cases.iter().map(|case| (&case.id, case)).collect();
    let detail = |result: &CaseResult| {
        let case = files.get(&result.id);
        json!({ "result": result, "reason": case.map(|case| &case.reason), "file": case.map(|case| STANDARD.encode(&case.bytes)) })
    };
    let fault = |ranked: &RankedFault| {
        json!({
            "number": ranked.number,
            "harm": ranked.fault.harm,
            "meaning": ranked.fault.harm.meaning(),
            "cause": ranked.cause(),
            "size": ranked.size(),
            "probe": ranked.probe(),
            "standing": ranked.standing(),
            "example": ranked.example().id,
            "cases": ranked.fault.cases,
        })
    };
    let mut clauses = BTreeMap::<_, (Vec<Value>, Vec<_>)>::new();
    for mut cases in report.by_rule(|_| true) {
        cases.sort_by_key(|case| std::cmp::Reverse(case.verdict));
        let (flagged, others): (Vec<_>, Vec<_>) =
            cases.iter().copied().partition(|case| case.verdict >= Verdict::Advisory);
        let rule = json!({
            "id": cases[0].blamed_rule(),
            "statement": cases[0].statement(),
            "worst": cases[0].verdict,
            "summary": Summary::of(cases.iter().copied()),
            "flagged": flagged.into_iter().map(detail).collect::<Vec<_>>(),
            "others": others,
        });
        let clause = Rule::from_id(cases[0].blamed_rule()).and_then(|rule| rule.clause(suite.edition));
        let (rules, all) = clauses
            .entry((clause.map(|clause| clause.to_string()), clause.and_then(|clause| clause.url())))
            .or_default();
        rules.push(rule);
        all.extend(cases);
    }
    let mut clauses: Vec<_> = clauses.into_iter().collect();
    clauses.sort_by_key(|(_, (_, cases))| {
        (std::cmp::Reverse(cases.iter().map(|case| case.verdict).max()), cases[0].index)
    });
    let clauses = clauses.into_iter().map(|((name, url), (rules, cases))| json!({ "name": name, "url": url, "rules": rules, "summary": Summary::of(cases) }));
    let (title, claims) = report.scope();
    let values = json!({
        "title": title,
        "claims": claims,
        "success": report.is_success(),
        "totals": report.totals(),
        "version": report.pngcert,
        "at_exit": { "heading": AtExit::HEADING, "fails": report.fails_at_exit(), "lines": report.at_exit.lines() },
        "heading": report.heading_of_faults(),
        "faults": report.ranked_faults().iter().map(fault).collect::<Vec<_>>(),
        "hints": report.hints,
        "topics": report.topics,
        "skips": report.skips(),
        "complaints": report.complaints(),
        "clauses": clauses.collect::<Vec<_>>(),
    });
    fill(include_str!("run.html"), &values)
}
