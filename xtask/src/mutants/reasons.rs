//! `reasons.txt`: which code is left out, and why each survivor changes no verdict or pixel.

use anyhow::{Context, Result};
use std::{fs, path::Path};
use wildmatch::WildMatch;

pub const FILE: &str = "xtask/src/mutants/reasons.txt";
const EXCLUDED: &str = "excluded";

pub struct Reasons(Vec<Entry>);

struct Entry {
    kind: String,
    key: String,
}

impl Reasons {
    pub fn read(root: &Path) -> Result<Self> {
        Self::parse(&fs::read_to_string(root.join(FILE))?)
    }

    fn parse(text: &str) -> Result<Self> {
        let mut kind: Option<&str> = None;
        let mut entries = Vec::new();
        for line in text.lines() {
            let complaint = || format!("{FILE}: no `kind: reason` for {line:?}");
            if line.starts_with(' ') {
                entries.push(Entry { kind: kind.with_context(complaint)?.into(), key: line.trim().into() });
            } else if !line.is_empty() && !line.starts_with('#') {
                kind = Some(line.split_once(": ").with_context(complaint)?.0);
            }
        }
        Ok(Self(entries))
    }

    pub fn excludes(&self, key: &str) -> bool {
        self.0.iter().any(|entry| entry.kind == EXCLUDED && WildMatch::new(&entry.key).matches(key))
    }

    fn of_survivors(&self) -> impl Iterator<Item = &Entry> {
        self.0.iter().filter(|entry| entry.kind != EXCLUDED)
    }

    /// The kind of reason for a survivor.
    pub fn kind(&self, key: &str) -> Option<&str> {
        self.of_survivors().find(|entry| covers(&entry.key, key)).map(|entry| &*entry.kind)
    }

    /// The entries that cover none of these survivors.
    pub fn needless(&self, survivors: &[&str]) -> Vec<&str> {
        let keys = self.of_survivors().map(|entry| &*entry.key);
        keys.filter(|entry| !survivors.iter().any(|key| covers(entry, key))).collect()
    }
}

/// The function's own name and the change. These stay the same when code moves to another file or type.
fn essence(key: &str) -> Option<(&str, &str)> {
    let (place, change) = key.split_once(": ")?;
    Some((place.rsplit([' ', ':']).next()?, change))
}

/// A change has to be named in full, so that no reason covers code that is written later. The exception is `*`, for
/// a function that does nothing but what the reason says. Names such as `name` are common, so that one keeps its file.
fn covers(entry: &str, key: &str) -> bool {
    match entry.strip_suffix(": *") {
        Some(place) => key.split_once(": ").is_some_and(|(other, _)| other == place),
        None if entry.contains(": return ") => entry == key,
        None => essence(entry) == essence(key),
    }
}

#[cfg(test)]
mod tests {
    use super::Reasons;

    #[test]
    fn a_reason_follows_its_line_and_covers_no_other() {
        let text = "offset: Why.\n    a.rs A::step: at [+] 8\n    a.rs A::name: *\n    a.rs A::id: return 0\n";
        let reasons = Reasons::parse(text).unwrap();
        for key in ["moved.rs B<'_>::step: at [+] 8", "a.rs A::name: return \"\"", "a.rs A::id: return 0"] {
            assert_eq!(reasons.kind(key), Some("offset"), "{key}");
        }
        for key in ["a.rs A::step: at [*] 8", "a.rs A::other: at [+] 8", "b.rs B::name: x", "b.rs B::id: return 0"] {
            assert_eq!(reasons.kind(key), None, "{key}");
        }
        assert_eq!(reasons.needless(&["b.rs step: at [+] 8", "a.rs A::id: return 0"]), ["a.rs A::name: *"]);
    }
}
