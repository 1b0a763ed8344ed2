//! The pictures that tempt an optimiser: alone, with each value that depends on the format, and as animations.

use super::{list::List, pictures::flattened};
use crate::{
    exchange::Meta,
    forge::icc,
    roles::{
        encoder::source::Source,
        writer::temptations::{Reduction, Temptation, large_near_misses, shuffled, temptations},
    },
};
use pngcert_codec::Rule::{self, *};

pub fn add(list: &mut List) {
    for temptation in temptations() {
        let mut add = |rule: Rule, folder: &str, more: &str, source: Source| {
            let reason = format!("{}{more}", reason(&temptation));
            list.group(rule, folder, &reason).add(temptation.id(), source).features |= temptation.features();
        };
        let still = flattened(&temptation.picture);
        add(EncoderReductions, "reduce", "", still.clone());

        if let Some(invitation) = &temptation.missed {
            let inviting = flattened(invitation).followed_by(flattened(&shuffled(invitation, 1)));
            add(EncoderFrames, "reduce-animated", " That is so in the last frame alone.", inviting.followed_by(still));
            continue;
        }
        // A palette and interlacing are gone from a PAM, so those pictures invite nothing new.
        if matches!(temptation.reduction, Reduction::Sort | Reduction::Prune | Reduction::Deinterlace) {
            continue;
        }
        let next = flattened(&shuffled(&temptation.picture, 1));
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
    for temptation in large_near_misses() {
        let reason = reason(&temptation);
        let mut group = list.group(EncoderReductions, "reduce", &reason);
        group.add(temptation.id(), flattened(&temptation.picture)).features |= temptation.features();
    }
}

fn reason(temptation: &Temptation) -> String {
    let Temptation { picture, reason, interlaced, .. } = temptation;
    if picture.format.is_indexed() || picture.transparency.is_some() || *interlaced {
        format!("These are the pixels of a file that editors are given. {reason}")
    } else {
        reason.clone()
    }
}
