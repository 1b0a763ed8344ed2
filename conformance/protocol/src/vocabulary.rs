//! The kinds and keys of metadata. A word that we don't know stays legal, so that the protocol can grow.

use pngcert_codec::ChunkType;
use serde::{Deserialize, Serialize};
use std::{cmp::Ordering, fmt};

macro_rules! vocabulary {
    ($(#[$doc:meta])* $name:ident { $($variant:ident $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(from = "String", into = "String")]
        pub enum $name {
            $($variant,)*
            Unknown(String),
        }

        impl $name {
            #[allow(dead_code)]
            pub const KNOWN: &[Self] = &[$(Self::$variant),*];

            pub fn word(&self) -> &str {
                match self {
                    $(Self::$variant => $word,)*
                    Self::Unknown(word) => word,
                }
            }
        }

        impl From<&str> for $name {
            fn from(word: &str) -> Self {
                match word {
                    $($word => Self::$variant,)*
                    _ => Self::Unknown(word.into()),
                }
            }
        }

        impl From<String> for $name {
            fn from(word: String) -> Self {
                word.as_str().into()
            }
        }

        impl From<$name> for String {
            fn from(value: $name) -> Self {
                value.word().into()
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.word())
            }
        }
    };
}

vocabulary! {
    /// What a `meta` line is about.
    Kind {
        Text "text", Colour "colour",
        Gama "gAMA", Chrm "cHRM", Srgb "sRGB", Iccp "iCCP", Cicp "cICP", Mdcv "mDCV", Clli "cLLI", Sbit "sBIT",
        Bkgd "bKGD", Hist "hIST", Phys "pHYs", Splt "sPLT", Exif "eXIf", Time "tIME",
        Offs "oFFs", Scal "sCAL", Pcal "pCAL", Ster "sTER",
    }
}

vocabulary! {
    /// What one value of a `meta` line is.
    Key {
        Keyword "keyword", Language "language", Translated "translated", Name "name", Chunk "chunk",
        Gamma "gamma", White "white", Red "red", Green "green", Blue "blue", Intent "intent",
        Primaries "primaries", Transfer "transfer", Matrix "matrix", FullRange "full-range",
        Max "max", Min "min", MaxCll "max-cll", MaxFall "max-fall",
        Bits "bits", Value "value", Frequencies "frequencies", Depth "depth", Mode "mode",
        X "x", Y "y", Unit "unit", Width "width", Height "height",
        Year "year", Month "month", Day "day", Hour "hour", Minute "minute", Second "second",
        X0 "x0", X1 "x1", Equation "equation", Parameters "parameters",
    }
}

impl Kind {
    /// The kind of line that reports a chunk.
    pub fn of_chunk(chunk: ChunkType) -> Self {
        match &chunk.0 {
            b"tEXt" | b"zTXt" | b"iTXt" => Self::Text,
            _ => chunk.to_string().into(),
        }
    }

    /// The type of the chunk that a line reports. Text stands for three, so it has none.
    pub fn chunk_type(&self) -> Option<ChunkType> {
        let name = self.word().as_bytes().try_into().ok();
        name.filter(|_| *self != Self::Text).map(ChunkType)
    }

    /// Whether a key's values are strings, and not numbers.
    pub fn has_strings_in(&self, key: &Key) -> bool {
        use Key::*;
        match key {
            Keyword | Language | Translated | Name | Width | Height | Parameters => true,
            Unit => *self == Self::Pcal,
            _ => false,
        }
    }

    /// The keys that a line of this kind may have.
    pub fn keys(&self) -> &'static [Key] {
        use Key::*;
        match self {
            Self::Text => &[Keyword, Language, Translated],
            Self::Colour => &[Chunk],
            Self::Gama => &[Gamma],
            Self::Chrm => &[White, Red, Green, Blue],
            Self::Srgb => &[Intent],
            Self::Iccp => &[Name],
            Self::Cicp => &[Primaries, Transfer, Matrix, FullRange],
            Self::Mdcv => &[Red, Green, Blue, White, Max, Min],
            Self::Clli => &[MaxCll, MaxFall],
            Self::Sbit => &[Bits],
            Self::Bkgd => &[Value],
            Self::Hist => &[Frequencies],
            Self::Phys | Self::Offs => &[X, Y, Unit],
            Self::Splt => &[Name, Depth],
            Self::Time => &[Year, Month, Day, Hour, Minute, Second],
            Self::Scal => &[Unit, Width, Height],
            Self::Pcal => &[Name, X0, X1, Equation, Unit, Parameters],
            Self::Ster => &[Mode],
            Self::Exif | Self::Unknown(_) => &[],
        }
    }
}

/// Keys are shown in the order of the alphabet.
impl Ord for Key {
    fn cmp(&self, other: &Self) -> Ordering {
        self.word().cmp(other.word())
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_three_text_chunks_are_one_kind() {
        assert_eq!(Kind::of_chunk(ChunkType(*b"zTXt")), Kind::Text);
        assert_eq!(Kind::of_chunk(ChunkType(*b"gAMA")), Kind::Gama);
    }

    #[test]
    fn an_unknown_word_is_kept_as_it_is() {
        assert_eq!(Key::from("Gamma"), Key::Unknown("Gamma".into()));
        assert_eq!(serde_json::to_string(&Key::from("Gamma")).unwrap(), "\"Gamma\"");
    }
}
