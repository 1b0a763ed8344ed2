//! Makes cases of pictures.

use crate::encoder::{
    Case, Expectation, Source, Suite,
    carriers::{carriers, is_defined},
};
use pngcert_codec::{Edition, Rule};
use pngcert_forge::{Feature, Features, Picture};
use std::collections::HashSet;

/// An encoder that tries many ways may run out of time on more samples than this.
const LARGE: usize = 500_000;

/// The cases of all editions, each with the first that can hold its source.
#[derive(Default)]
pub struct List(Vec<(Edition, Case)>);

impl List {
    /// The cases that follow have this rule and this reason, and ids under `encode/FOLDER/`.
    pub fn group<'a>(&'a mut self, rule: Rule, folder: &'a str, reason: &'a str) -> Group<'a> {
        Group { list: self, rule, folder, reason }
    }

    pub fn suite(&self, edition: Edition) -> Suite {
        let held = self.0.iter().filter(|(first, case)| *first <= edition && case.rule.level(edition).is_some());
        Suite { edition, cases: held.map(|(_, case)| Case { edition, ..case.clone() }).collect() }
    }
}

pub struct Group<'a> {
    list: &'a mut List,
    rule: Rule,
    folder: &'a str,
    reason: &'a str,
}

impl Group<'_> {
    pub fn add(&mut self, name: impl std::fmt::Display, source: Source) -> &mut Case {
        let can_hold = |&edition: &Edition| {
            source.meta.iter().all(|meta| is_defined(meta, edition))
                && (edition >= Edition::Third || !source.is_animated())
                && (edition > Edition::Draft6 || !source.needs_scaling())
        };
        let first = Edition::ALL.iter().copied().find(can_hold).expect("the newest edition holds every source");
        let id = format!("encode/{}/{name}", self.folder);
        let index = self.list.0.len();
        self.list.0.push((first, case(id, self.rule, first, self.reason, source)));
        &mut self.list.0[index].1
    }
}

pub fn case(id: String, rule: Rule, edition: Edition, reason: &str, source: Source) -> Case {
    Case {
        id,
        rule,
        edition,
        reason: reason.into(),
        bytes: source.to_pam().into(),
        findings: Vec::new(),
        features: features(&source),
        is_large: source.images.iter().map(Vec::len).sum::<usize>() > LARGE,
        is_random: false,
        expectation: Expectation { meta: source.meta, timing: source.timing, unfit_keyword: false },
    }
}

/// Those of the plainest file that holds the source, and those that only a source has.
fn features(source: &Source) -> Features {
    let format = source.format();
    let samples = source.scaled(&source.images[0]);
    let (width, height) = (source.width as usize, source.height as usize);
    let mut features = Picture { format, width, height, samples, palette: Vec::new(), transparency: None }.features();

    features.add_if(source.needs_scaling(), Feature::ScaledUp);
    features.add_if(source.depth().is_none(), Feature::OddRange);
    let mut colours = HashSet::new();
    let has_few_colours = source.pixels(0).all(|pixel| !colours.insert(pixel) || colours.len() <= 256);
    features.add_if(has_few_colours, Feature::FewColours);
    features.add_if(colours.len() == 1, Feature::OneColour);

    features.add_if(source.is_animated(), Feature::Animated);
    features.add_if(source.images.len() > 100, Feature::ManyFrames);
    features.add_if(source.images.windows(2).any(|pair| pair[0] == pair[1]), Feature::RepeatedFrame);
    features.add_if(source.timing.as_ref().is_some_and(|timing| timing.plays > 0), Feature::FinitePlays);
    for meta in &source.meta {
        features.add(Feature::AncillaryChunk);
        features |= carriers(meta).first().and_then(|chunk| Feature::of_chunk(&chunk.0)).into_iter().collect();
        if let Some(keyword) = meta.get_string("keyword") {
            features.add(Feature::AnyText);
            features.add_if(!keyword.is_ascii() || !meta.get_bytes().is_ascii(), Feature::NonAsciiText);
            features.add_if(meta.get_bytes().is_empty(), Feature::EmptyText);
        }
        features.add_above(meta.get_bytes().len(), &[(255, Feature::ChunkOver255), (8192, Feature::ChunkOver8Kib)]);
    }
    features
}
