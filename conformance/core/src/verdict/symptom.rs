//! What went wrong, and where, in terms that don't depend on the file.

use serde::{Deserialize, Serialize};
use std::fmt;

macro_rules! symptoms {
    ($($(#[$doc:meta])* $variant:ident $words:literal,)*) => {
        /// The kind of thing that kept a case from passing. Its words are stored in reports.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum Symptom {
            $($(#[$doc])* #[serde(rename = $words)] $variant,)*
            /// Nothing, or a symptom of a later release.
            #[default]
            #[serde(other, rename = "")]
            None,
        }

        impl Symptom {
            pub fn words(self) -> &'static str {
                match self {
                    $(Self::$variant => $words,)*
                    Self::None => "",
                }
            }
        }
    };
}

symptoms! {
    // Any role
    Crash "crash",
    Hang "hang",
    /// A sanitizer or valgrind reported a bug.
    SanitizerReport "sanitizer report",
    /// An adapter sent fewer raw bytes than it announced, or more.
    ShortReply "short reply",
    LongReply "long reply",
    Refused "refused",
    Accepted "accepted",
    /// A skip: the input is large, and past a limit of the program's or the time-out.
    PastLimit "past a limit",
    WrongSize "wrong size",
    WrongPixels "wrong pixels",
    WrongFrame "wrong frame",
    FrameCount "frame count",
    WrongDelay "wrong delay",
    WrongPlays "plays",
    WrongMetadata "wrong metadata",
    MissingMetadata "missing metadata",

    // Decoders
    NoImage "no image",
    /// A frame has fewer or more bytes than its size calls for.
    FrameLength "frame length",
    WrongPlacement "wrong placement",
    PlayedOn "played on",
    WrongPrecedence "precedence",
    /// What it would display is not what the colour chunks call for.
    WrongColour "wrong colour",
    IllegalValue "illegal value",
    /// An advisory: a background is reported as it is stored, with the bits above its depth.
    Unmasked "unmasked",

    // Validators
    FalseAlarm "false alarm",
    Miss "miss",

    // Encoders
    /// An alpha of none or all was scaled to something between.
    InexactAlpha "inexact alpha",
    UnevenScaling "uneven scaling",
    WrongSbit "wrong sBIT",

    // Encoders and editors
    /// Only the colours of transparent pixels differ.
    HiddenColour "hidden colour",
    NoFile "no file",
    /// What was written breaks a "shall".
    InvalidFile "invalid file",
    /// What was written goes against a "should".
    UnwiseFile "unwise file",

    // Editors
    LostAnimation "lost animation",
    /// A chunk was copied that the edit outdates.
    StaleChunk "stale chunk",
    MovedChunk "moved chunk",
    /// A pass or a skip: the file came back byte for byte.
    Unchanged "unchanged",
}

impl Symptom {
    /// Whether the program gave no answer that could be judged.
    pub fn is_death(self) -> bool {
        matches!(self, Self::Crash | Self::Hang | Self::SanitizerReport | Self::ShortReply | Self::LongReply)
    }

    /// Whether an earlier release failed a program for this. A baseline that lists it then is still true of the program.
    pub fn was_once_a_failure(self) -> bool {
        self == Self::Unmasked
    }

    pub fn is_none(&self) -> bool {
        *self == Self::None
    }
}

impl fmt::Display for Symptom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.words())
    }
}

/// Which of a file's images a judgement is about. It is shown as the start of what was expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Place {
    OnlyImage,
    /// A decoder that plays no animation is asked for this too, and is not to seem at fault in a frame.
    StaticImage,
    /// Counting from 1.
    Frame(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OnlyImage => Ok(()),
            Self::StaticImage => f.write_str("the static image: "),
            Self::Frame(number) => write!(f, "frame {number}: "),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_report_with_a_later_symptom_still_opens() {
        assert_eq!(serde_json::from_str::<Symptom>("\"played on\"").unwrap(), Symptom::PlayedOn);
        assert_eq!(serde_json::from_str::<Symptom>("\"not yet invented\"").unwrap(), Symptom::None);
    }
}
