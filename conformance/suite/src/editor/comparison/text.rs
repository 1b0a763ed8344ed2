//! Text stays the same, in whichever of the three chunks it is stored.

use super::{Pair, ParsedFile};
use crate::equivalence::is_text;
use pngcert_codec::{Rule, chunks::Chunk};
use pngcert_core::verdict::{Judgement, Verdict};
use std::collections::{HashMap, HashSet};

/// Its text is XML, which can be written in many ways.
const XMP: &str = "XML:com.adobe.xmp";
/// These two keep a finding short enough to read.
const MOST_NAMED: usize = 20;
const SHOWN_CHARACTERS: usize = 40;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Entry<'a> {
    keyword: &'a str,
    /// In lower case, since a language tag has no case.
    language: String,
    translated_keyword: &'a str,
    text: &'a str,
}

impl<'a> Entry<'a> {
    fn of(value: &'a Chunk) -> Option<Self> {
        let plain = |keyword, text| Self { keyword, language: String::new(), translated_keyword: "", text };
        Some(match value {
            Chunk::Text(chunk) => plain(&chunk.keyword, &chunk.text),
            Chunk::CompressedText(chunk) => plain(&chunk.keyword, &chunk.text),
            Chunk::InternationalText(chunk) => Self {
                language: chunk.language.to_ascii_lowercase(),
                translated_keyword: &chunk.translated_keyword,
                ..plain(&chunk.keyword, &chunk.text)
            },
            _ => return None,
        })
    }

    /// Shows the text from a little before where it parts from the other's.
    fn beside(&self, other: &Self) -> String {
        let shared = self.text.chars().zip(other.text.chars()).take_while(|(one, other)| one == other).count();
        let start = shared.saturating_sub(SHOWN_CHARACTERS / 2);
        let shown: String = self.text.chars().skip(start).take(SHOWN_CHARACTERS).collect();
        let mut words = format!("text {:?}", self.keyword);
        if !self.language.is_empty() || !self.translated_keyword.is_empty() {
            words += &format!(" (language {:?}, as {:?})", self.language, self.translated_keyword);
        }
        let length = self.text.chars().count();
        if length > SHOWN_CHARACTERS {
            words += &format!(" of {length} characters, from number {}", start + 1);
        }
        format!("{words}: {shown:?}")
    }
}

/// The entries of one side that the other has fewer of.
fn surplus<'a>(side: &'a ParsedFile, other: &'a ParsedFile) -> Vec<Entry<'a>> {
    let mut counts: HashMap<_, usize> = HashMap::new();
    other.values.iter().filter_map(Entry::of).for_each(|entry| *counts.entry(entry).or_default() += 1);
    let is_surplus = |entry: &Entry<'a>| match counts.get_mut(entry) {
        Some(count) if *count > 0 => {
            *count -= 1;
            false
        }
        _ => true,
    };
    side.values.iter().filter_map(Entry::of).filter(is_surplus).collect()
}

/// A missing entry was changed if a new one has its keyword or its text, and else it was dropped.
pub fn differences(pair: &Pair, dropped: &mut Vec<String>) -> Vec<Judgement> {
    let missing = surplus(pair.before, pair.after);
    if missing.is_empty() {
        return Vec::new();
    }
    let added = surplus(pair.after, pair.before);
    let by_keyword: HashMap<_, _> = added.iter().map(|entry| (entry.keyword, entry)).collect();
    let by_text: HashMap<_, _> = added.iter().filter(|it| !it.text.is_empty()).map(|it| (it.text, it)).collect();
    // If a text with an error is gone, a new entry may be that one mended, and no changed one.
    let new_data: HashSet<_> = pair.after.stored.chunks.iter().map(|chunk| &chunk.data).collect();
    let is_doubtful = pair.before.unsound_chunks().any(|chunk| is_text(chunk.kind) && !new_data.contains(&chunk.data));

    let mut found = Vec::new();
    let mut has_failure = false;
    let mut names = Vec::new();
    for old in &missing {
        let is_certain = old.keyword != XMP && !is_doubtful;
        match by_keyword.get(old.keyword).or(by_text.get(old.text)) {
            // Many advisories must not crowd out the one failure.
            Some(new) if found.len() < MOST_NAMED || (is_certain && !has_failure) => {
                let judgement = pair.changed(Rule::EditorText, &old.beside(new), &new.beside(old));
                has_failure |= is_certain;
                found.push(if is_certain { judgement } else { judgement.at_most(Verdict::Advisory) });
            }
            None if names.len() < MOST_NAMED => names.push(format!("text {:?}", old.keyword)),
            _ => {}
        }
    }
    dropped.extend(names);
    found
}
