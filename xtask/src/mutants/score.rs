//! Counts what became of the mutants.

use super::{reasons::Reasons, trial::Fate};
use std::collections::BTreeMap;

/// A mutant that compiled, and its fate under our suite and under PngSuite.
pub struct Outcome {
    pub key: String,
    pub ours: Fate,
    pub pngsuite: Option<Fate>,
}

fn print_kills(name: &str, fates: Vec<Fate>) {
    let count = |fate| fates.iter().filter(|&&other| other == fate).count();
    let killed = fates.len() - count(Fate::Survived);
    println!("{name} kills {killed} of {} ({:.1}%)", fates.len(), 100.0 * killed as f64 / fates.len().max(1) as f64);
    println!("{:6} by a verdict, a pixel or a value", count(Fate::Wrong));
    println!("{:6} by a crash or a hang", count(Fate::Died));
    println!("{:6} only by the rules named", count(Fate::Misnamed));
    println!("{:6} only by the reference's own promises", count(Fate::Unfaithful));
}

/// Returns whether every survivor has a reason.
pub fn print(outcomes: &[Outcome], reasons: &Reasons) -> bool {
    print_kills("The suite", outcomes.iter().map(|outcome| outcome.ours).collect());
    match outcomes.iter().map(|outcome| outcome.pngsuite).collect() {
        Some(fates) => print_kills("PngSuite", fates),
        None => println!("PngSuite is not scored: PNGSUITE_DIR is not set"),
    }
    let survivors = || outcomes.iter().filter(|outcome| outcome.ours == Fate::Survived);
    let missed = survivors().filter(|outcome| outcome.pngsuite.is_some_and(|fate| fate != Fate::Survived)).count();
    println!("{} survive the suite, of which PngSuite kills {missed}", survivors().count());
    let mut kinds = BTreeMap::<_, usize>::new();
    survivors().for_each(|outcome| *kinds.entry(reasons.kind(&outcome.key)).or_default() += 1);
    for (kind, count) in &kinds {
        println!("{count:6} {}", kind.unwrap_or("without a reason"));
    }
    for outcome in survivors().filter(|outcome| reasons.kind(&outcome.key).is_none()) {
        println!("no reason: {}", outcome.key);
    }
    !kinds.contains_key(&None)
}
