//! Joins the clusters that one fault accounts for.

use super::{clue::Index, cluster::Cluster, search::bits_to_tell};

/// Bits that let clusters join when there is next to nothing to explain, as when no input passes.
const SLACK: f64 = 8.0;

pub fn join(index: &Index, clusters: Vec<Cluster>) -> Vec<Cluster> {
    // A cluster keeps its number for good, so that each pair is weighed once.
    let mut numbered: Vec<Option<Cluster>> = Vec::new();
    let mut offers: Vec<(f64, usize, usize)> = Vec::new();
    let mut waiting = clusters;
    loop {
        for cluster in waiting.drain(..) {
            for (number, other) in numbered.iter().enumerate() {
                let other = other.as_ref().filter(|other| other.concern() == cluster.concern());
                let merit = other.map(|other| merit(other, &cluster, &union(index, other, &cluster)));
                offers.extend(merit.filter(|&merit| merit >= 0.0).map(|merit| (merit, number, numbered.len())));
            }
            numbered.push(Some(cluster));
        }
        let Some(&(_, first, second)) = offers.iter().max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return numbered.into_iter().flatten().collect();
        };
        offers.retain(|(_, a, b)| ![first, second].contains(a) && ![first, second].contains(b));
        if let (Some(first), Some(second)) = (numbered[first].take(), numbered[second].take()) {
            waiting.push(union(index, &first, &second));
        }
    }
}

fn union(index: &Index, a: &Cluster, b: &Cluster) -> Cluster {
    Cluster::new(index, &a.cases | &b.cases, &a.signs | &b.signs, &a.witnesses | &b.witnesses)
}

/// Above zero if one explanation of both keeps enough of what the two explain apart.
fn merit(a: &Cluster, b: &Cluster, both: &Cluster) -> f64 {
    let unexplained = bits_to_tell(both.explanation.failing, both.witnesses.count_ones(..));
    let apart = a.explanation.bits + b.explanation.bits;
    // The shares were chosen on the mutants and the scoreboard. Failures that show in other ways have more to prove.
    let needed = if a.signs.is_disjoint(&b.signs) { 0.85 } else { 0.55 };
    (unexplained - both.explanation.bits + SLACK) / (unexplained - apart).max(1.0) - needed
}
