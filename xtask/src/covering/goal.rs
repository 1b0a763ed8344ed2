//! The sets of features that some file has to have.

use super::legality::{is_legal, needs_animation, scope};
use pngcert_forge::{Area, Feature, Features, File};
use std::collections::BTreeSet;

/// The features that count as a file's. Those of a stream in zTXt or iCCP don't stand in for the image data's.
pub fn features_of(file: &File) -> Features {
    let elsewhere: Features = file.features().iter().filter(|feature| feature.area() == Area::Compression).collect();
    (file.features().without(elsewhere) | file.content) & scope()
}

/// Whether a feature is combined in threes: those of animation and of places, and what stands in a place.
fn comes_in_threes(feature: Feature) -> bool {
    matches!(feature.area(), Area::Animation | Area::Places)
        || matches!(feature, Feature::SplitFrame | Feature::UnknownChunk | Feature::AnyText)
}

/// Each pair and each triple that matters among some features.
fn tuples(features: Features) -> Vec<Features> {
    let all: Vec<_> = features.iter().collect();
    let mut tuples = Vec::new();
    for (index, &first) in all.iter().enumerate() {
        for (index, &second) in all.iter().enumerate().skip(index + 1) {
            tuples.push([first, second].into());
            if comes_in_threes(first) && comes_in_threes(second) {
                let thirds = all[index + 1..].iter().filter(|&&third| comes_in_threes(third));
                tuples.extend(thirds.map(|&third| Features::from([first, second, third])));
            }
        }
    }
    tuples
}

/// The tuples that a file with these features covers. What a still image can have is covered by a still image, since
/// most decoders never look at a frame. Likewise an animation of one frame stands for no other, since it is never composed.
pub fn covered_by(features: Features) -> Vec<Features> {
    let mut tuples = tuples(features);
    if features.has(Feature::Animated) {
        tuples.retain(|tuple| tuple.iter().any(needs_animation));
    }
    if features.has(Feature::OneFrame) {
        tuples.retain(|tuple| tuple.has(Feature::OneFrame));
    }
    tuples
}

/// Every legal pair and triple.
pub fn all() -> BTreeSet<Features> {
    tuples(scope()).into_iter().filter(|&tuple| is_legal(tuple)).collect()
}
