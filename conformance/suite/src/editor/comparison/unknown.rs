//! #14Ordering: what becomes of chunks that the editor doesn't know.

use super::{Agreement, Pair, ParsedFile};
use crate::equivalence::is_defined;
use pngcert_codec::{ChunkType, Edition, Rule, StoredChunk, chunks::Chunk};
use pngcert_core::verdict::{Judgement, Symptom, Verdict};
use pngcert_support::text::count;
use std::collections::{HashMap, HashSet};

/// It holds offsets into the image data, so no editor that knows it would copy it unchanged.
const IDOT: ChunkType = ChunkType(*b"iDOT");

/// What an edit did to the critical chunks.
#[derive(Clone, Copy, PartialEq)]
enum Criticals {
    Same,
    /// The same image data is cut into IDAT chunks in other places.
    SplitAnew,
    Changed,
}

impl Criticals {
    fn of(pair: &Pair) -> Self {
        let Pair { before, after, .. } = pair;
        let is_no_data = |(kind, _): &(ChunkType, &[u8])| *kind != ChunkType::IDAT;
        if criticals(before).eq(criticals(after)) {
            Self::Same
        } else if criticals(before).filter(is_no_data).eq(criticals(after).filter(is_no_data))
            && before.stored.image_data() == after.stored.image_data()
        {
            Self::SplitAnew
        } else {
            Self::Changed
        }
    }
}

fn criticals(side: &ParsedFile) -> impl Iterator<Item = (ChunkType, &[u8])> {
    let chunks = side.stored.chunks.iter().filter(|chunk| chunk.kind.is_critical());
    chunks.map(|chunk| (chunk.kind, &chunk.data[..]))
}

/// An ancillary chunk that the edition doesn't define, and where it stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Placed<'a> {
    chunk: &'a StoredChunk,
    /// The last critical chunk before it. For one that is safe to copy only IDAT counts.
    follows: Option<ChunkType>,
}

impl Placed<'_> {
    fn place(&self) -> String {
        self.follows.map_or("before IDAT".into(), |critical| format!("after {critical}"))
    }
}

fn unknown_chunks(side: &ParsedFile, edition: Edition) -> Vec<Placed<'_>> {
    let mut found = Vec::new();
    let mut last_critical = None;
    let mut is_after_data = false;
    for chunk in &side.stored.chunks {
        if chunk.kind.is_critical() {
            last_critical = Some(chunk.kind);
            is_after_data |= chunk.kind == ChunkType::IDAT;
        } else if !is_defined(chunk.kind, edition) && chunk.has_right_crc() {
            let follows =
                if chunk.kind.is_safe_to_copy() { is_after_data.then_some(ChunkType::IDAT) } else { last_critical };
            found.push(Placed { chunk, follows });
        }
    }
    found
}

/// What became of one chunk of the original.
enum Fate<'a> {
    Kept,
    Moved(Placed<'a>),
    Changed(Placed<'a>),
    Dropped,
}

/// Pairs each old chunk with a new one: the same in the same place, or else the same, or else one of its type.
fn fates<'a>(old: &[Placed<'a>], new: &[Placed<'a>]) -> Vec<Fate<'a>> {
    let mut partners: Vec<Option<usize>> = vec![None; old.len()];
    let mut taken = vec![false; new.len()];
    for (by_data, by_place) in [(true, true), (true, false), (false, false)] {
        let key = |placed: &Placed<'a>| {
            (placed.chunk.kind, by_data.then_some(&placed.chunk.data), by_place.then_some(placed.follows))
        };
        let mut free: HashMap<_, Vec<usize>> = HashMap::new();
        for index in (0..new.len()).rev().filter(|&index| !taken[index]) {
            free.entry(key(&new[index])).or_default().push(index);
        }
        for (placed, partner) in old.iter().zip(&mut partners).filter(|(_, partner)| partner.is_none()) {
            *partner = free.get_mut(&key(placed)).and_then(Vec::pop);
            if let Some(index) = *partner {
                taken[index] = true;
            }
        }
    }
    let fate = |(old, partner): (&Placed, Option<usize>)| match partner.map(|index| new[index]) {
        None => Fate::Dropped,
        Some(new) if new.chunk.data != old.chunk.data => Fate::Changed(new),
        Some(new) if new.follows != old.follows => Fate::Moved(new),
        Some(_) => Fate::Kept,
    };
    old.iter().zip(partners).map(fate).collect()
}

pub fn compare(pair: &Pair) -> Agreement {
    match pair.obstacle(ParsedFile::is_png) {
        Some(reason) => Agreement::not_compared(reason),
        None => Agreement::of(gained_critical(pair).into_iter().chain(differences(pair))),
    }
}

/// No viewer shows a file with an unknown critical chunk. Where the original has an image, the pixels say so already.
fn gained_critical(pair: &Pair) -> Option<Judgement> {
    if pair.before.has_image() || !pair.policy.keeps_appearance {
        return None;
    }
    let old: HashSet<_> = criticals(pair.before).map(|(kind, _)| kind).collect();
    let (kind, _) = criticals(pair.after).find(|(kind, _)| !old.contains(kind) && is_unknown_critical(pair, *kind))?;
    let actual = format!("a copy with the unknown critical chunk {kind}");
    Some(pair.breach(Rule::EditorPixels, Symptom::NoImage, "no new critical chunk", &actual))
}

/// At most one for each rule and chunk type.
fn differences(pair: &Pair) -> Vec<Judgement> {
    let mut kinds = pair.before.stored.chunks.iter().map(|chunk| chunk.kind);
    if let Some(kind) = kinds.find(|&kind| is_unknown_critical(pair, kind)) {
        let expected = format!("no edit of a file with the unknown critical chunk {kind}");
        let actual = format!("an edited file {} it", if pair.after.has(kind) { "with" } else { "without" });
        return vec![pair.breach(Rule::EditorUnknownCritical, Symptom::Accepted, &expected, &actual)];
    }
    let old = unknown_chunks(pair.before, pair.policy.edition);
    if old.is_empty() {
        return Vec::new();
    }
    let new = unknown_chunks(pair.after, pair.policy.edition);
    let criticals = Criticals::of(pair);
    let mut seen = HashSet::new();
    let mut found = Vec::new();
    for (placed, fate) in old.iter().zip(fates(&old, &new)) {
        if let Some(difference) = judge(pair, placed, fate, criticals) {
            if seen.insert((placed.chunk.kind, difference.broken, difference.symptom)) {
                found.push(difference);
            }
        }
    }
    found
}

/// A type that is no four letters is damage, and no chunk that anyone defined.
fn is_unknown_critical(pair: &Pair, kind: ChunkType) -> bool {
    let is_name = kind.0.iter().all(u8::is_ascii_alphabetic);
    kind.is_critical() && is_name && !is_defined(kind, pair.policy.edition) && !pair.policy.knows(kind)
}

fn judge(pair: &Pair, old: &Placed, fate: Fate, criticals: Criticals) -> Option<Judgement> {
    let kind = old.chunk.kind;
    if pair.policy.knows(kind) && kind != IDOT {
        let dropped =
            pair.breach(Rule::EditorKnownKept, Symptom::MissingMetadata, &kind.to_string(), "a file without it");
        return matches!(fate, Fate::Dropped).then_some(dropped);
    }
    // The rules bind only where the editor doesn't know the chunk, and one that is in use it may well know.
    let may_be_known = Chunk::first_edition(kind).is_some() || kind.known_use().is_some();
    if may_be_known && matches!(fate, Fate::Changed(_)) {
        return None;
    }
    let judgement = if kind.is_safe_to_copy() || criticals == Criticals::Same {
        copied(pair, old, fate)?
    } else {
        outdated(pair, old, fate, criticals)?
    };
    Some(if may_be_known && kind != IDOT { judgement.at_most(Verdict::Advisory) } else { judgement })
}

/// For a chunk that may be copied.
fn copied(pair: &Pair, old: &Placed, fate: Fate) -> Option<Judgement> {
    let kind = old.chunk.kind;
    let (kept, placed, why) = if kind.is_safe_to_copy() {
        (Rule::EditorSafeKept, Rule::EditorSafePlace, "which is safe to copy")
    } else {
        (Rule::EditorUnsafeKept, Rule::EditorUnsafePlace, "since no critical chunk has changed")
    };
    Some(match fate {
        Fate::Kept => return None,
        Fate::Dropped => {
            pair.breach(kept, Symptom::MissingMetadata, &format!("the unknown {kind}, {why}"), "a file without it")
        }
        Fate::Moved(new) => {
            pair.breach(placed, Symptom::MovedChunk, &format!("the unknown {kind} {}", old.place()), &new.place())
        }
        Fate::Changed(new) => {
            let [old_size, new_size] = [old, &new].map(|placed| count(placed.chunk.data.len(), "byte"));
            let expected = format!("the {old_size} of the unknown {kind}");
            pair.changed(Rule::EditorValues, &expected, &format!("other data, of {new_size}"))
        }
    })
}

/// For a chunk that is unsafe to copy, after a change to the critical ones.
fn outdated(pair: &Pair, old: &Placed, fate: Fate, criticals: Criticals) -> Option<Judgement> {
    if matches!(fate, Fate::Dropped) {
        return None;
    }
    let (rule, change) = match criticals {
        Criticals::SplitAnew if old.chunk.kind != IDOT => (Rule::EditorIdatSplit, "IDAT is split anew"),
        _ => (Rule::EditorUnsafeDropped, "a critical chunk has changed"),
    };
    let expected = format!("no {}, which is unknown and unsafe to copy", old.chunk.kind);
    Some(pair.breach(rule, Symptom::StaleChunk, &expected, &format!("a copy of it, though {change}")))
}
