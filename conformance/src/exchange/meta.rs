use super::{Key, Kind};
use crate::support::text::{brief, hex};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, fmt};

/// The value of one chunk, with the kinds and keys of the adapter protocol's `meta` line. Only what is set is compared.
///
/// ```
/// pngcert::Meta::new("pHYs").value("x", 2835).value("y", 2835).value("unit", 1);
/// pngcert::Meta::new("text").string("keyword", "Title").bytes("Café".as_bytes());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Meta {
    pub(crate) kind: Kind,
    pub(crate) values: BTreeMap<Key, String>,
    pub(crate) bytes: Option<Vec<u8>>,
}

impl Meta {
    /// A chunk type, or `text` for any of the three text chunks.
    pub fn new(kind: &str) -> Self {
        Self::of(kind.into())
    }

    pub(crate) fn of(kind: Kind) -> Self {
        Self { kind, values: BTreeMap::new(), bytes: None }
    }

    /// Sets a number.
    pub fn value(mut self, key: &str, value: impl fmt::Display) -> Self {
        self.values.insert(key.into(), value.to_string());
        self
    }

    /// Sets a list of numbers.
    pub fn numbers(self, key: &str, values: &[impl fmt::Display]) -> Self {
        self.value(key, values.iter().map(ToString::to_string).collect::<Vec<_>>().join(","))
    }

    /// Sets a string.
    pub fn string(self, key: &str, value: &str) -> Self {
        self.value(key, hex(value.as_bytes()))
    }

    /// Sets the content: text as UTF-8, a profile, Exif data or sPLT entries.
    pub fn bytes(self, bytes: &[u8]) -> Self {
        Self { bytes: Some(bytes.to_vec()), ..self }
    }
}

/// The line of the adapter protocol, with the start of the bytes.
impl fmt::Display for Meta {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = self.kind.to_string();
        for (key, value) in &self.values {
            line += &format!(" {key}={value}");
        }
        if let Some(bytes) = &self.bytes {
            line += &format!(" bytes={} \"{}\"", bytes.len(), bytes[..bytes.len().min(40)].escape_ascii());
        }
        f.write_str(&brief(&line))
    }
}
