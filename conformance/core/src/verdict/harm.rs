//! How much a failure matters to those who use the program.

use super::symptom::Symptom;
use serde::{Deserialize, Serialize};
use std::fmt;

macro_rules! harms {
    ($($variant:ident $word:literal $meaning:literal,)*) => {
        /// What a fault costs, from worst to least.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Harm {
            $(#[doc = $meaning] #[serde(rename = $word)] $variant,)*
            /// A harm that only a later release knows.
            #[serde(other, rename = "other")]
            Other,
        }

        impl Harm {
            /// Every harm that this release gives, worst first.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The word in reports.
            pub fn word(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)*
                    Self::Other => "other",
                }
            }

            /// What the word stands for, as a sentence.
            pub fn meaning(self) -> &'static str {
                match self {
                    $(Self::$variant => $meaning,)*
                    Self::Other => "A harm that only a later release knows.",
                }
            }
        }
    };
}

harms! {
    Crash "crash" "A crash or a hang.",
    WrongImage "wrong-image" "Wrong pixels or frames, or a refusal, on a valid file.",
    InvalidOutput "invalid-output" "A file that was written is not valid, or holds a chunk that it may not.",
    WrongMetadata "wrong-metadata" "A wrong value from a valid file.",
    NoRecovery "no-recovery" "A recovery that the text demands is missing.",
    AcceptsInvalid "accepts-invalid" "A fault in a critical chunk or an animation passes in silence.",
    UncheckedValue "unchecked-value" "An illegal ancillary value is handed on.",
}

impl Harm {
    /// The harm of a failure with this symptom. `is_ancillary` says that the case's rule is about an ancillary chunk.
    #[doc(hidden)]
    pub fn of(symptom: Symptom, is_valid_input: bool, is_ancillary: bool) -> Self {
        use Symptom::*;
        let unless_invalid = |harm| if is_valid_input { harm } else { Self::NoRecovery };
        match symptom {
            Crash | Hang | SanitizerReport | ShortReply | LongReply => Self::Crash,
            Refused | NoImage | WrongSize | WrongPixels | WrongFrame | FrameCount | FrameLength | WrongPlacement
            | FalseAlarm => unless_invalid(Self::WrongImage),
            WrongMetadata | MissingMetadata | WrongPrecedence | WrongDelay | WrongPlays => {
                unless_invalid(Self::WrongMetadata)
            }
            NoFile | WrongColour | InexactAlpha | UnevenScaling | HiddenColour | LostAnimation => Self::WrongImage,
            WrongSbit | Unmasked => Self::WrongMetadata,
            InvalidFile | UnwiseFile | StaleChunk | MovedChunk => Self::InvalidOutput,
            Miss if is_ancillary => Self::UncheckedValue,
            Accepted | PlayedOn | Miss => Self::AcceptsInvalid,
            IllegalValue => Self::UncheckedValue,
            // No judge fails a case for these. A report may come from another release, though.
            PastLimit | Unchanged | None => unless_invalid(Self::WrongImage),
        }
    }
}

impl fmt::Display for Harm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_symptom_does_less_harm_on_an_invalid_file() {
        assert_eq!(Harm::of(Symptom::WrongPixels, true, false), Harm::WrongImage);
        assert_eq!(Harm::of(Symptom::WrongPixels, false, false), Harm::NoRecovery);
        assert_eq!(Harm::of(Symptom::Hang, false, true), Harm::Crash);
    }

    #[test]
    fn a_report_with_a_later_harm_still_opens() {
        assert_eq!(serde_json::from_str::<Harm>("\"no-recovery\"").unwrap(), Harm::NoRecovery);
        assert_eq!(serde_json::from_str::<Harm>("\"not-yet-invented\"").unwrap(), Harm::Other);
    }
}
