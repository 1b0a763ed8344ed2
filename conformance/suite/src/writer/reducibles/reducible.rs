//! An image that can be stored in a smaller format or just misses that, and how to list such images.

use pngcert_forge::{Feature, Features, Picture};

/// A change of format that loses nothing, if the pixels allow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// Its part of a case's id.
    word: &'static str,
    feature: Feature,
}

impl Reduction {
    /// 16 bits to 8.
    pub const NARROW: Self = Self { word: "to-8-bits", feature: Feature::InvitesNarrowing };
    /// Grey to 4, 2 or 1 bits.
    pub const PACK: Self = Self { word: "to-fewer-bits", feature: Feature::InvitesPacking };
    /// Colour to grey.
    pub const GREY: Self = Self { word: "to-grey", feature: Feature::InvitesGrey };
    /// Alpha to none.
    pub const OPAQUE: Self = Self { word: "to-opaque", feature: Feature::InvitesOpaque };
    /// Alpha to one transparent colour.
    pub const KEY: Self = Self { word: "to-key", feature: Feature::InvitesKey };
    pub const TO_PALETTE: Self = Self { word: "to-palette", feature: Feature::InvitesPalette };
    pub const FROM_PALETTE: Self = Self { word: "from-palette", feature: Feature::InvitesNoPalette };
    /// A palette in another order.
    pub const SORT: Self = Self { word: "sort-palette", feature: Feature::InvitesSorting };
    /// A palette without its unused and repeated entries.
    pub const PRUNE: Self = Self { word: "prune-palette", feature: Feature::InvitesPruning };
    pub const DEINTERLACE: Self = Self { word: "deinterlace", feature: Feature::InvitesDeinterlacing };
}

#[derive(Clone)]
pub struct Reducible {
    pub reduction: Reduction,
    /// It starts with the format, and no other of this reduction has it.
    pub name: String,
    /// A sentence for the case.
    pub reason: String,
    pub picture: Picture,
    pub interlaced: bool,
    /// For a near miss: the image that it differs from. The two share their format, size, palette and tRNS, so
    /// they can be frames of one animation.
    pub missed: Option<Picture>,
}

impl Reducible {
    /// Such as `to-grey/rgb8-blue-last`.
    pub fn id(&self) -> String {
        format!("{}/{}", self.reduction.word, self.name)
    }

    /// What it is built for. Those of its picture are not among them.
    pub fn features(&self) -> Features {
        let mut features = Features::from([self.reduction.feature]);
        features.add_if(self.is_near_miss(), Feature::NearMiss);
        features
    }

    pub fn is_near_miss(&self) -> bool {
        self.missed.is_some()
    }
}

#[derive(Default)]
pub(super) struct List(pub Vec<Reducible>);

impl List {
    /// `variant` tells the picture from others of its format, and may be empty.
    pub fn add(&mut self, reduction: Reduction, variant: &str, reason: &str, picture: Picture) -> Added<'_> {
        let name =
            if variant.is_empty() { picture.format.to_string() } else { format!("{}-{variant}", picture.format) };
        self.0.push(Reducible { reduction, name, reason: reason.into(), picture, interlaced: false, missed: None });
        Added { index: self.0.len() - 1, list: &mut self.0 }
    }
}

/// An image in the list, to which near misses can be added.
pub(super) struct Added<'a> {
    list: &'a mut Vec<Reducible>,
    index: usize,
}

impl Added<'_> {
    pub fn interlaced(&mut self) {
        self.list[self.index].interlaced = true;
    }

    /// Adds two near misses, with the first and with the last pixel changed. `but` ends the sentence "But the first
    /// pixel ...".
    pub fn miss(&mut self, variant: &str, but: &str, change: impl Fn(&mut [u16])) -> &mut Self {
        let Picture { format, ref samples, .. } = self.list[self.index].picture;
        let channels = format.channels();
        for (end, start) in [("first", 0), ("last", samples.len() - channels)] {
            let sentence = format!("But the {end} pixel {but}.");
            self.add_miss(&format!("{variant}-{end}"), &sentence, |samples| change(&mut samples[start..][..channels]));
        }
        self
    }

    /// Adds a near miss in which every sample is changed alike.
    pub fn miss_everywhere(&mut self, variant: &str, sentence: &str, change: impl Fn(u16) -> u16) -> &mut Self {
        self.add_miss(variant, sentence, |samples| samples.iter_mut().for_each(|sample| *sample = change(*sample)));
        self
    }

    fn add_miss(&mut self, variant: &str, sentence: &str, change: impl FnOnce(&mut [u16])) {
        let mut miss = self.list[self.index].clone();
        miss.missed = Some(miss.picture.clone());
        miss.name += &format!("-{variant}");
        miss.reason += &format!(" {sentence}");
        change(&mut miss.picture.samples);
        self.list.push(miss);
    }
}
