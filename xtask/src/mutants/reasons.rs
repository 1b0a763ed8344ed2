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
        let (mut kind, mut entries) = (None, Vec::new());
        for line in fs::read_to_string(root.join(FILE))?.lines() {
            let complaint = || format!("{FILE}: no `kind: reason` for {line:?}");
            if line.starts_with(' ') {
                entries.push(Entry { kind: kind.clone().with_context(complaint)?, key: line.trim().into() });
            } else if !line.is_empty() && !line.starts_with('#') {
                kind = Some(line.split_once(": ").with_context(complaint)?.0.to_owned());
            }
        }
        Ok(Self(entries))
    }

    pub fn excludes(&self, key: &str) -> bool {
        self.0.iter().any(|entry| entry.kind == EXCLUDED && WildMatch::new(&entry.key).matches(key))
    }

    /// The kind of reason for a survivor. It has to be named in full, so that no reason covers code written later.
    pub fn kind(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|entry| entry.key == key).map(|entry| &*entry.kind)
    }

    /// The survivors that have a reason.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter(|entry| entry.kind != EXCLUDED).map(|entry| &*entry.key)
    }
}
