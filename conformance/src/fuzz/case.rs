//! A fuzzer's input, read as a case with a known answer.

use super::judging::{account, describe, draw, judge};
use arbitrary::{Arbitrary, Unstructured};
use pngcert_core::{case, role::Role, verdict::Verdict};
use pngcert_forge::Rng;
use pngcert_runner::results::CaseResult;
use pngcert_suite::{
    decoder::{Decoder, Decoding},
    editor::{Editing, Editor},
    encoder::{Encoder, Encoding},
};
use std::fmt;

/// Declares the case of one role, which judges programs with the trait `$program`.
macro_rules! case_type {
    ($(#[$doc:meta])* $name:ident, $role:ty, $program:ident) => {
        $(#[$doc])*
        ///
        /// Any bytes make a case, and a small change to them mostly makes a small change to the file. Which case they
        /// make may differ between releases, so keep the file of a find, and not only the fuzzer's input. `Debug` shows it.
        #[derive(Clone)]
        pub struct $name(case::Case<<$role as Role>::Expectation>);

        impl $name {
            /// The case that a fuzzer's input stands for, for a harness that doesn't use [`Arbitrary`].
            pub fn new(input: &[u8]) -> Self {
                Self(draw::<$role>(input))
            }

            /// The file that the program is tried on.
            pub fn bytes(&self) -> &[u8] {
                &self.0.bytes
            }

            /// Tries the program, and judges its answer as `pngcert run` would. The program may be called more than
            /// once. A panic that unwinds is a crash; time and memory are left to the fuzzer's own limits.
            ///
            /// If the environment has `PNGCERT_CASE_FILE`, the file is first written to that path, so that it outlives
            /// an abort.
            pub fn judge(&self, program: &mut impl $program) -> CaseResult {
                judge::<$role, _>(&self.0, program)
            }

            /// Judges the program. An advisory is let through, and so is a skip.
            ///
            /// # Panics
            ///
            /// If the case fails, with what was wrong, the clause and the file.
            #[track_caller]
            pub fn assert_passes(&self, program: &mut impl $program) {
                let result = self.judge(program);
                assert!(result.verdict != Verdict::Fail, "{}", account(&self.0, &result));
            }
        }

        impl<'a> Arbitrary<'a> for $name {
            fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
                input.bytes(input.len().min(Rng::LONGEST_INPUT)).map(Self::new)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(&describe(&self.0))
            }
        }
    };
}

case_type! {
    /// A random PNG file of the Third Edition, and what a decoder owes for it. Two in three are valid; the others break
    /// one rule.
    Case, Decoding, Decoder
}

case_type! {
    /// A random picture for an encoder, whose file is a PAM. Some have frames or metadata, which the encoder is given
    /// only if it claims them. A refusal is a skip.
    EncoderCase, Encoding, Encoder
}

case_type! {
    /// A random PNG file for an editor. Most can be stored in a smaller format, and some miss that by one sample.
    EditorCase, Editing, Editor
}

impl Case {
    /// Whether the file conforms.
    pub fn is_valid(&self) -> bool {
        self.0.is_valid()
    }

    /// The id of the rule that the case is about. A target can pass over those of a bug that is already known.
    pub fn rule(&self) -> &str {
        self.0.rule.id()
    }

    /// A verdict in words, for the C library.
    #[doc(hidden)]
    pub fn account(&self, result: &CaseResult) -> String {
        account(&self.0, result)
    }
}
