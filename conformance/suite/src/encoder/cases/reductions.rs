//! Images that can be stored in a smaller format: alone, with each value that depends on the format, and as animations.

use super::{List, pictures::flattened};
use crate::{
    encoder::Source,
    writer::reducibles::{Reducible, Reduction, large_near_misses, reducibles, shuffled},
};
use pngcert_codec::Rule::{self, *};
use pngcert_forge::icc;
use pngcert_protocol::Meta;

pub fn add(list: &mut List) {
    for reducible in reducibles() {
        let mut add = |rule: Rule, folder: &str, more: &str, source: Source| {
            let reason = format!("{}{more}", reason(&reducible));
            list.group(rule, folder, &reason).add(reducible.id(), source).features |= reducible.features();
        };
        let still = flattened(&reducible.picture);
        add(EncoderReductions, "reduce", "", still.clone());

        if let Some(original) = &reducible.missed {
            let original = flattened(original).followed_by(flattened(&shuffled(original, 1)));
            add(EncoderFrames, "reduce-animated", " That is so in the last frame alone.", original.followed_by(still));
            continue;
        }
        // A palette and interlacing are gone from a PAM, so those pictures invite nothing new.
        if matches!(reducible.reduction, Reduction::SORT | Reduction::PRUNE | Reduction::DEINTERLACE) {
            continue;
        }
        let next = flattened(&shuffled(&reducible.picture, 1));
        add(EncoderFrames, "reduce-animated", " So it is in each frame.", still.clone().followed_by(next));

        let profile = Meta::new("iCCP").string("name", "Display").bytes(&icc::profile(still.channels < 3, b"none"));
        let more = " The profile suits only the channels as they are given.";
        add(EncoderMetadata, "reduce-iccp", more, still.clone().with_meta([profile]));

        let colours = if still.channels < 3 { 1 } else { 3 };
        let used = &still.images[0][still.images[0].len() / still.channels / 2 * still.channels..][..colours];
        let mut unused = used.to_vec();
        unused[colours - 1] ^= 1;
        for (folder, more, colour) in [
            ("reduce-bkgd", " The background is the colour of a pixel.", used),
            ("reduce-bkgd-apart", " The background is one off the colour of a pixel.", &unused),
        ] {
            add(EncoderMetadata, folder, more, still.clone().with_meta([Meta::new("bKGD").numbers("value", colour)]));
        }
    }
    for reducible in large_near_misses() {
        let reason = reason(&reducible);
        let mut group = list.group(EncoderReductions, "reduce", &reason);
        group.add(reducible.id(), flattened(&reducible.picture)).features |= reducible.features();
    }
}

fn reason(reducible: &Reducible) -> String {
    let Reducible { picture, reason, interlaced, .. } = reducible;
    if picture.format.is_indexed() || picture.transparency.is_some() || *interlaced {
        format!("These are the pixels of a file that editors are given. {reason}")
    } else {
        reason.clone()
    }
}
