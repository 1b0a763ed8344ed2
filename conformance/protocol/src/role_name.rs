use serde::{Deserialize, Serialize};
use std::fmt;

/// The kind of program under test, as greetings, reports and finds name it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RoleName {
    /// Whatever names no role is a decoder's.
    #[default]
    Decoder,
    Validator,
    Encoder,
    Editor,
}

impl RoleName {
    pub const ALL: &[Self] = &[Self::Decoder, Self::Validator, Self::Encoder, Self::Editor];

    pub fn word(self) -> &'static str {
        match self {
            Self::Decoder => "decoder",
            Self::Validator => "validator",
            Self::Encoder => "encoder",
            Self::Editor => "editor",
        }
    }

    pub fn from_word(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|role| role.word() == word)
    }
}

impl fmt::Display for RoleName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.word())
    }
}
