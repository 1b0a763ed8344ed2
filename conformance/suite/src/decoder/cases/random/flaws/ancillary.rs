//! What many ancillary chunks can have wrong in the same way: their number, place, length and name.

use super::{FlawedFile, Flaws, Remarks, needs::*};
use crate::decoder::cases::{
    chunks::patterns::{NAMES, kind_of},
    random::values::EXTRAS,
};
use pngcert_codec::{
    Aspect, Party,
    Rule::{self, *},
    Subject,
};
use pngcert_forge::File;

/// The rules on chunks that have one right length in a given file.
const LENGTHS: [Rule; 14] = [
    ChrmLength, GamaLength, SbitLength, SrgbLength, CicpLength, MdcvLength, ClliLength, BkgdLength, HistLength,
    PhysLength, TimeLength, OffsLength, SterLength, GifgLength,
];

pub fn add(flaws: &mut Flaws) {
    for &rule in Rule::ALL.iter().filter(|rule| rule.binds() == Party::Datastream) {
        let Subject::Ancillary(chunk) = rule.subject() else { continue };
        let kind = chunk.0;
        // dSIG comes in pairs, and has a flaw of its own.
        if !(EXTRAS.contains(&&kind) || &kind == b"tRNS") || rule == DsigPairs {
            continue;
        }
        // A palette gives most chunks a second wrong place.
        let ground: Need = if &kind == b"tRNS" { indexed } else { palette };
        match rule.aspect() {
            Aspect::Count => flaws.add(rule, &[], move |it| it.twice(&kind)),
            Aspect::Order => {
                flaws.add(rule, &[], move |it| misplaced(it, &kind));
                flaws.add(rule, &[ground], move |it| misplaced(it, &kind));
            }
            _ => {}
        }
    }
    for rule in LENGTHS {
        let kind = kind_of(rule);
        flaws.add(rule, &[], move |it| it.wrong_length(&kind).should_drop(&kind));
    }
    for rules in NAMES {
        names(flaws, rules);
    }
}

fn misplaced(it: &FlawedFile, kind: &[u8; 4]) -> File {
    let rest = it.file.without(kind);
    let legal = rest.legal_places(kind);
    // Where any chunk may go, and this one may not.
    let mut places = rest.legal_places(b"ruLe");
    places.retain(|place| !legal.contains(place));
    rest.inserted(it.pick(&places), it.file.chunk(kind))
}

fn names(flaws: &mut Flaws, [separator, length, characters, spaces]: [Rule; 4]) {
    let kind = kind_of(separator);
    let name_length = move |it: &FlawedFile| it.file.chunk(&kind).data.iter().take_while(|&&byte| byte != 0).count();
    let renamed = move |it: &FlawedFile, name: &[u8]| {
        it.file.edit(&kind, |chunk| chunk.data = [name, &chunk.data[name_length(it)..]].concat())
    };
    flaws.add(separator, &[], move |it| it.file.resized(&kind, it.pick(&[0, name_length(it)])));
    flaws.add(length, &[], move |it| renamed(it, &vec![b'K'; it.pick(&[0, 80, 80, 300])]));
    flaws.add(characters, &[], move |it| renamed(it, &[b'A', it.pick(&[1, 10, 31, 127, 160]), b'Z']));
    flaws.add(spaces, &[], move |it| renamed(it, it.pick(&[" A B", "A B ", "A  B"]).as_bytes()));
}
