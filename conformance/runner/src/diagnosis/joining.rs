//! Joins the clusters that one fault accounts for.

use super::{clue::Index, cluster::Cluster, search::bits_to_tell};

/// Two clusters join if one explanation of both saves this share of the bits that their own explanations save. For
/// failures that show in the same way, a little over half is enough. Those that show in different ways have to keep
/// nearly all. Both shares were tuned with `cargo xtask diagnosis`, on the mutants and the scoreboard.
const SHARE_WITH_A_COMMON_SIGN: f64 = 0.55;
const SHARE_WITHOUT_ONE: f64 = 0.85;
/// About the cost of one clue. It lets clusters join when there is next to nothing to explain, as when no input passes.
const SLACK_BITS: f64 = 8.0;

/// Two clusters that may be joined, by their numbers.
struct Candidate {
    pair: [usize; 2],
    merit: f64,
}

/// Joins the pair with the most merit, again and again, for as long as any has merit.
pub fn join(index: &Index, clusters: Vec<Cluster>) -> Vec<Cluster> {
    // A cluster keeps its number for good, so that each pair is weighed once. It leaves `None` when it is joined.
    let mut numbered: Vec<Option<Cluster>> = Vec::new();
    let mut candidates = Vec::new();
    let mut waiting = clusters;
    loop {
        for cluster in waiting.drain(..) {
            for (number, other) in numbered.iter().enumerate() {
                if let Some(merit) = other.as_ref().and_then(|other| merit(index, other, &cluster)) {
                    candidates.push(Candidate { pair: [number, numbered.len()], merit });
                }
            }
            numbered.push(Some(cluster));
        }
        let Some(&Candidate { pair, .. }) = candidates.iter().max_by(|a, b| a.merit.total_cmp(&b.merit)) else {
            return numbered.into_iter().flatten().collect();
        };
        candidates.retain(|other| !other.pair.iter().any(|number| pair.contains(number)));
        if let [Some(first), Some(second)] = pair.map(|number| numbered[number].take()) {
            waiting.push(union(index, &first, &second));
        }
    }
}

fn union(index: &Index, a: &Cluster, b: &Cluster) -> Cluster {
    Cluster::new(index, &a.cases | &b.cases, &a.signs | &b.signs, &a.witnesses | &b.witnesses)
}

/// By how much one explanation of both clusters exceeds the share that it needs. `None` if they stay apart.
fn merit(index: &Index, a: &Cluster, b: &Cluster) -> Option<f64> {
    if a.concern() != b.concern() {
        return None;
    }
    let both = union(index, a, b);
    let without_clues = bits_to_tell(both.explanation.failing, both.witnesses.count_ones(..));
    let saved_together = without_clues - both.explanation.bits + SLACK_BITS;
    // At least one bit, so that it can be divided by.
    let saved_apart = (without_clues - (a.explanation.bits + b.explanation.bits)).max(1.0);
    let needed = if a.signs.is_disjoint(&b.signs) { SHARE_WITHOUT_ONE } else { SHARE_WITH_A_COMMON_SIGN };
    let merit = saved_together / saved_apart - needed;
    (merit >= 0.0).then_some(merit)
}
