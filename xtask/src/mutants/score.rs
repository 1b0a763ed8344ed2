//! Counts what became of the mutants.

use super::{probe::Fate, reasons::Reasons};
use std::collections::BTreeMap;

/// A mutant that compiled, and its fate under each set of files that was tried on it.
pub struct Outcome {
    pub key: String,
    pub suite: Fate,
    pub pngsuite: Option<Fate>,
    pub random: Option<Fate>,
}

pub fn share(part: usize, whole: usize) -> String {
    format!("{part} of {whole} ({:.1}%)", 100.0 * part as f64 / whole.max(1) as f64)
}

fn print_kills(name: &str, fates: &[Fate]) {
    let count = |fate: Fate| fates.iter().filter(|&&other| other == fate).count();
    println!("{name} kills {}", share(fates.len() - count(Fate::Survived), fates.len()));
    println!("{:6} by a verdict, a pixel or a value", count(Fate::Wrong));
    println!("{:6} by a crash or a hang", count(Fate::Died));
    println!("{:6} only by an advisory", count(Fate::Advised));
    println!("{:6} only by the rules named", count(Fate::Misnamed));
    println!("{:6} only by the reference's own promises", count(Fate::Unfaithful));
}

/// A campaign counts failures alone, so nothing less is a kill here.
fn print_random(outcomes: &[Outcome]) {
    let fates: Vec<Fate> = outcomes.iter().filter_map(|outcome| outcome.random).collect();
    if !fates.is_empty() {
        let failed = fates.iter().filter(|&&fate| fate <= Fate::Died).count();
        println!(
            "Of those that the suite kills by a verdict, a pixel or a value, random cases fail {}",
            share(failed, fates.len())
        );
    }
}

/// Returns whether every survivor has a reason.
pub fn print(outcomes: &[Outcome], reasons: &Reasons) -> bool {
    print_kills("The suite", &outcomes.iter().map(|outcome| outcome.suite).collect::<Vec<_>>());
    match outcomes.iter().map(|outcome| outcome.pngsuite).collect::<Option<Vec<_>>>() {
        Some(fates) => print_kills("PngSuite", &fates),
        None => println!("PngSuite is not scored: PNGSUITE_DIR is not set"),
    }
    print_random(outcomes);

    let survivors: Vec<&Outcome> = outcomes.iter().filter(|outcome| outcome.suite == Fate::Survived).collect();
    let missed = survivors.iter().filter(|outcome| outcome.pngsuite.is_some_and(|fate| fate != Fate::Survived));
    println!("{} survive the suite, of which PngSuite kills {}", survivors.len(), missed.count());
    let mut kinds: BTreeMap<Option<&str>, usize> = BTreeMap::new();
    for outcome in &survivors {
        *kinds.entry(reasons.kind(&outcome.key)).or_default() += 1;
    }
    for (kind, count) in &kinds {
        println!("{count:6} {}", kind.unwrap_or("without a reason"));
    }
    for outcome in survivors.iter().filter(|outcome| reasons.kind(&outcome.key).is_none()) {
        println!("no reason: {}", outcome.key);
    }
    !kinds.contains_key(&None)
}
