use std::{fmt, str::FromStr};

/// A text of the PNG specification. Editions order by date.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Edition {
    /// The sixth draft (1995), which is another format.
    Draft6,
    /// PNG 1.0 (1996).
    V1_0,
    /// PNG 1.1.
    V1_1,
    /// PNG 1.2.
    V1_2,
    /// The Second Edition (2003).
    Second,
    /// The Third Edition (2025).
    #[default]
    Third,
}

impl Edition {
    /// Every edition, oldest first.
    pub const ALL: &[Edition] = &[Self::Draft6, Self::V1_0, Self::V1_1, Self::V1_2, Self::Second, Self::Third];

    /// The name that `--edition` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Draft6 => "draft6",
            Self::V1_0 => "1.0",
            Self::V1_1 => "1.1",
            Self::V1_2 => "1.2",
            Self::Second => "2",
            Self::Third => "3",
        }
    }

    /// The name in prose.
    pub fn title(self) -> &'static str {
        match self {
            Self::Draft6 => "PNG sixth draft",
            Self::V1_0 => "PNG 1.0",
            Self::V1_1 => "PNG 1.1",
            Self::V1_2 => "PNG 1.2",
            Self::Second => "PNG Second Edition",
            Self::Third => "PNG Third Edition",
        }
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The error of parsing an [`Edition`].
#[derive(Debug, thiserror::Error)]
#[error("unknown edition {0:?}; the editions are draft6, 1.0, 1.1, 1.2, 2 and 3")]
pub struct UnknownEdition(String);

impl FromStr for Edition {
    type Err = UnknownEdition;

    fn from_str(name: &str) -> Result<Self, UnknownEdition> {
        Self::ALL.iter().copied().find(|edition| edition.name() == name).ok_or_else(|| UnknownEdition(name.into()))
    }
}
