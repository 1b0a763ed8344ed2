//! What a program says of itself.

use super::RoleName;
use pngcert_codec::ChunkType;
use pngcert_support::text::brief;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeSet, fmt};

/// One word of a `supports` line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// It interprets this ancillary chunk.
    Chunk(ChunkType),
    Meta,
    Timing,
    Subframes,
    Feed,
    /// It can apply the colour chunks that it claims, for an sRGB display.
    Display,
    /// An editor's user permitted it to lose pixels.
    Lossy,
    /// An editor's user asked it to drop chunks.
    Strips,
    /// An editor is documented to take only some valid files.
    Declines,
    /// An encoder is to be given samples of 8 or 16 bits only, since whatever scales others is no part of it.
    WholeBytes,
}

impl Claim {
    pub const ANIMATION: Self = Self::Chunk(ChunkType(*b"acTL"));
    pub const TRANSPARENCY: Self = Self::Chunk(ChunkType(*b"tRNS"));
    pub const DRAFT_TRANSPARENCY: Self = Self::Chunk(ChunkType(*b"ATNS"));
    /// Before a chunk type, this says that `display` does not extend to it.
    pub const UNAPPLIED: &str = "unapplied:";
    /// The claims that are no chunk types.
    pub const EXTRAS: &[Self] = &[
        Self::Meta,
        Self::Timing,
        Self::Subframes,
        Self::Feed,
        Self::Display,
        Self::Lossy,
        Self::Strips,
        Self::Declines,
        Self::WholeBytes,
    ];

    pub fn word(&self) -> &str {
        match self {
            Self::Chunk(chunk) => std::str::from_utf8(&chunk.0).unwrap_or_default(),
            Self::Meta => "meta",
            Self::Timing => "timing",
            Self::Subframes => "subframes",
            Self::Feed => "feed",
            Self::Display => "display",
            Self::Lossy => "lossy",
            Self::Strips => "strips",
            Self::Declines => "declines",
            Self::WholeBytes => "8-or-16-bits",
        }
    }

    /// Any four bytes that are no extra stand for a chunk type.
    pub fn from_word(word: &str) -> Option<Self> {
        let extra = Self::EXTRAS.iter().copied().find(|extra| extra.word() == word);
        extra.or_else(|| Some(Self::Chunk(ChunkType(word.as_bytes().try_into().ok()?))))
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.word())
    }
}

/// What a decoder says of itself. It is asked only about what it claims.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
#[non_exhaustive]
pub struct Claims {
    /// Its name and version.
    pub name: String,
    /// The ancillary chunks that it interprets, with `acTL` for animation, and any of the extras `meta`, `timing`,
    /// `subframes`, `feed` and `display`. A word such as `unapplied:cHRM` keeps a chunk out of `display`.
    pub supports: BTreeSet<String>,
    /// Set by the runner, from the way in which the program is connected.
    #[doc(hidden)]
    pub role: RoleName,
}

impl Claims {
    /// Claims with the words of the adapter protocol's `supports` line.
    pub fn new(name: &str, supports: &[&str]) -> Self {
        let supports = supports.iter().map(|word| brief(word)).collect();
        Self { name: brief(name), supports, role: RoleName::default() }
    }

    #[doc(hidden)]
    pub fn in_role(self, role: RoleName) -> Self {
        Self { role, ..self }
    }

    #[doc(hidden)]
    pub fn has(&self, claim: Claim) -> bool {
        // A decoder of the sixth draft may name its transparency either way.
        self.supports.contains(claim.word()) || (claim == Claim::DRAFT_TRANSPARENCY && self.has(Claim::TRANSPARENCY))
    }

    /// Whether it applies a chunk for display, and doesn't only report it.
    #[doc(hidden)]
    pub fn applies(&self, chunk: ChunkType) -> bool {
        self.knows(chunk) && !self.supports.contains(&format!("{}{chunk}", Claim::UNAPPLIED))
    }

    #[doc(hidden)]
    pub fn knows(&self, chunk: ChunkType) -> bool {
        self.has(Claim::Chunk(chunk))
    }
}

/// The form in reports. The first release had no `role`, and told its two by `validator`.
#[derive(Serialize, Deserialize)]
struct Stored {
    name: String,
    supports: BTreeSet<String>,
    #[serde(default)]
    validator: bool,
    #[serde(default)]
    role: RoleName,
}

impl From<Claims> for Stored {
    fn from(Claims { name, supports, role }: Claims) -> Self {
        Self { name, supports, validator: role == RoleName::Validator, role }
    }
}

impl From<Stored> for Claims {
    fn from(Stored { name, supports, validator, role }: Stored) -> Self {
        Self { name, supports, role: if validator { RoleName::Validator } else { role } }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_extra_of_four_letters_is_no_chunk_type() {
        assert_eq!(Claim::from_word("feed"), Some(Claim::Feed));
        assert_eq!(Claim::from_word("tRNS"), Some(Claim::TRANSPARENCY));
        assert_eq!(Claim::from_word("alpha"), None);
    }

    #[test]
    fn a_validator_of_the_first_release_keeps_its_role() {
        let claims: Claims = serde_json::from_str(r#"{"name":"v","supports":[],"validator":true}"#).unwrap();
        assert_eq!(claims.role, RoleName::Validator);
        assert_eq!(serde_json::to_value(&claims).unwrap()["validator"], true);
    }
}
