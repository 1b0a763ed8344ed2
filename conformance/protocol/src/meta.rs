use super::{
    Key, Kind,
    meta_value::{Value, from_hex},
};
use pngcert_support::text::{brief, hex};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, fmt, str::FromStr};

/// The value of one chunk, with the kinds and keys of the adapter protocol's `meta` line. Only what is set is compared.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub struct Meta {
    #[doc(hidden)]
    pub kind: Kind,
    #[doc(hidden)]
    pub values: BTreeMap<Key, Value>,
    #[doc(hidden)]
    pub bytes: Option<Vec<u8>>,
}

impl Meta {
    /// A chunk type, or `text` for any of the three text chunks.
    pub fn new(kind: &str) -> Self {
        Self::of(kind.into())
    }

    #[doc(hidden)]
    pub fn of(kind: Kind) -> Self {
        Self { kind, values: BTreeMap::new(), bytes: None }
    }

    /// Sets a number.
    pub fn value(mut self, key: &str, value: impl fmt::Display) -> Self {
        let key = Key::from(key);
        let value = Value::parse(&self.kind, &key, &value.to_string());
        self.values.insert(key, value);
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

    /// The chunk type, or `text`.
    pub fn kind(&self) -> &str {
        self.kind.word()
    }

    /// A number, if it is set and fits the type.
    pub fn get_number<T: FromStr>(&self, key: &str) -> Option<T> {
        self.values.get(&key.into())?.to_string().parse().ok()
    }

    /// A list of numbers, if it is set and they fit the type.
    pub fn get_list<T: FromStr>(&self, key: &str) -> Option<Vec<T>> {
        self.values.get(&key.into())?.to_string().split(',').map(|number| number.parse().ok()).collect()
    }

    /// A string, if it is set.
    pub fn get_string(&self, key: &str) -> Option<String> {
        // The caller may keep a string under a key that we don't know to hold one.
        String::from_utf8(from_hex(&self.values.get(&key.into())?.to_string())?).ok()
    }

    /// A string as the protocol types it, which is empty unless it is set.
    #[doc(hidden)]
    pub fn text(&self, key: &Key) -> &[u8] {
        self.values.get(key).and_then(Value::as_string).unwrap_or_default()
    }

    /// Whether a text has a language or a translated keyword, which only iTXt can hold.
    #[doc(hidden)]
    pub fn has_language(&self) -> bool {
        !self.text(&Key::Language).is_empty() || !self.text(&Key::Translated).is_empty()
    }

    /// The content, which is empty unless it is set.
    pub fn get_bytes(&self) -> &[u8] {
        self.bytes.as_deref().unwrap_or_default()
    }

    /// The protocol's line, and its raw bytes.
    #[doc(hidden)]
    pub fn to_wire(&self) -> Vec<u8> {
        [format!("meta {}\n", self.line()).as_bytes(), self.get_bytes()].concat()
    }

    fn line(&self) -> String {
        let mut line = self.kind.to_string();
        for (key, value) in &self.values {
            line += &format!(" {key}={value}");
        }
        if let Some(bytes) = &self.bytes {
            line += &format!(" bytes={}", bytes.len());
        }
        line
    }
}

/// The form in finds, where each value is the protocol's text.
#[derive(Serialize, Deserialize)]
struct Stored {
    kind: Kind,
    values: BTreeMap<Key, String>,
    bytes: Option<Vec<u8>>,
}

impl From<Meta> for Stored {
    fn from(Meta { kind, values, bytes }: Meta) -> Self {
        Self { kind, values: values.into_iter().map(|(key, value)| (key, value.to_string())).collect(), bytes }
    }
}

impl From<Stored> for Meta {
    fn from(Stored { kind, values, bytes }: Stored) -> Self {
        values.iter().fold(Self { bytes, ..Self::of(kind) }, |meta, (key, text)| meta.value(key.word(), text))
    }
}

/// The line of the adapter protocol, with the start of the bytes.
impl fmt::Display for Meta {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = self.line();
        if let Some(bytes) = &self.bytes {
            line += &format!(" \"{}\"", bytes[..bytes.len().min(40)].escape_ascii());
        }
        f.write_str(&brief(&line))
    }
}
