//! Chooses the smallest format that holds the pixels, and all that the other chunks say of them.

use super::document::Document;
use crate::format::{Colour, Format};
use crate::image::{OPAQUE, Pixel};
use crate::reduce::{self, Survey};
use crate::{Bug, Liberty};

pub fn choose(document: &Document) -> Format {
    let old = &document.format;
    if Liberty::NoReduction.on() {
        return old.clone();
    }
    let suggested = if old.colour == Colour::Indexed { Vec::new() } else { old.palette.clone() };
    let has_profile = document.chunk(b"iCCP").is_some();
    // hIST means nothing without its palette.
    let bound = old.colour == Colour::Indexed && document.chunk(b"hIST").is_some() && !Bug::HistOutlivesPalette.on();
    if let Some(format) = reduce::expanded(old.colour, old.depth, has_profile).filter(|_| !bound) {
        return Format { palette: suggested, ..format };
    }

    let frames = &document.frames;
    let skipped = usize::from(frames.len() > 1 && frames[0].control.is_none() && Bug::SurveySkipsHiddenImage.on());
    let survey = Survey::new(frames[skipped..].iter().map(|frame| &frame.image).collect(), document.background);
    let (may_merge, may_index) = reduce::profile_allows(has_profile, old.colour);
    let even = document.significant.is_none_or(|[r, g, b, _]| (r == g && g == b) || Bug::SbitMergesUnequal.on());
    let may_merge = may_merge && even && (suggested.is_empty() || Bug::GreyKeepsPlte.on());
    let holds_sbit = |colour: Colour, depth: u8| {
        let significant = document.significant.filter(|_| !Bug::SbitAboveDepth.on());
        significant.is_none_or(|bits| colour.channels().iter().all(|&c| bits[c] <= depth))
    };
    let grey = old.colour.is_grey() || (may_merge && survey.is_grey());
    let direct = Format { palette: suggested, ..survey.direct(grey, holds_sbit) };

    // tRNS can't say that only some bits of alpha count.
    let coarse_alpha = direct.colour.has_alpha() && document.significant.is_some_and(|bits| bits[3] < 8);
    let may_index =
        may_index && direct.depth <= 8 && direct.palette.is_empty() && (!coarse_alpha || Bug::SbitAlphaLostToTrns.on());
    // An order by brightness helps the filters.
    let brightness = |entry: &Pixel| entry[..3].iter().map(|&v| u32::from(v)).sum();
    let better = |indexed: &Format| match old.colour {
        Colour::Indexed => bound || indexed.bits() < direct.bits(),
        _ => survey.size(indexed) < survey.size(&direct),
    };
    let mut format = match may_index.then(|| survey.indexed(brightness)).flatten().filter(better) {
        Some(indexed) => indexed,
        None if bound => return old.clone(),
        None => direct,
    };
    reduce::add_entries(&mut format, [0x0101, OPAQUE, 0x0202, 0x0303]);
    format
}
