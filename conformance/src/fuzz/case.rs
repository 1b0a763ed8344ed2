//! A fuzzer's input, read as a file with a known answer.

use crate::{
    Answer, CaseResult, Decoder, Edition, Outcome, Request, Verdict,
    forge::Rng,
    roles::decoder::{cases::random::Recipe, examine_with, suite},
    support::{files, text::printable},
    testee::crash_of,
};
use arbitrary::{Arbitrary, Unstructured};
use base64::{Engine, engine::general_purpose::STANDARD};
use pngcert_codec::Aspect;
use std::{
    fmt,
    panic::{self, AssertUnwindSafe},
    path::PathBuf,
    sync::LazyLock,
};

const EDITION: Edition = Edition::Third;
/// One case in this many is broken.
const BROKEN_IN: u8 = 3;
/// As many bytes as a case can use.
const CHOICES: usize = 256;
/// A larger file would push the reason off the screen.
const LARGEST_INLINE: usize = 3000;

static CASE_FILE: LazyLock<Option<PathBuf>> = LazyLock::new(|| std::env::var_os("PNGCERT_CASE_FILE").map(Into::into));

/// A random file of the Third Edition, and what a decoder owes for it. Two in three are valid; the others break one rule.
///
/// Any bytes make a case, and a small change to them mostly makes a small change to the file. Which case they make
/// may differ between releases, so keep the file of a find, and not only the fuzzer's input. `Debug` shows it.
#[derive(Clone)]
pub struct Case(suite::Case);

impl Case {
    /// The case that a fuzzer's input stands for, for a harness that doesn't use [`Arbitrary`].
    pub fn new(input: &[u8]) -> Self {
        Self::arbitrary(&mut Unstructured::new(input)).expect("any bytes make a case")
    }

    /// The PNG file.
    pub fn bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    /// Whether the file conforms.
    pub fn is_valid(&self) -> bool {
        self.0.is_valid()
    }

    /// The id of the rule that the case is about. A target can pass over those of a fault that is already known.
    pub fn rule(&self) -> &str {
        self.0.rule.id()
    }

    /// Gives the file to the decoder, and judges the answer as `pngcert run` would. The decoder may be called more than
    /// once. A panic that unwinds is a crash; time and memory are left to the fuzzer's own limits.
    ///
    /// If the environment has `PNGCERT_CASE_FILE`, the file is first written to that path, so that it outlives an abort.
    pub fn judge(&self, decoder: &mut impl Decoder) -> CaseResult {
        self.save_if_asked();
        let claims = decoder.claims();
        let mut decode = |file: &[u8], request: &Request| {
            let answer = panic::catch_unwind(AssertUnwindSafe(|| decoder.decode(file, request)));
            answer.unwrap_or_else(|panic| Answer::from(Outcome::Crash(crash_of(Some(&*panic)))))
        };
        CaseResult::new(0, &self.0, examine_with(&self.0, &mut decode, &claims), String::new)
    }

    /// Judges the decoder. An advisory is let through.
    ///
    /// # Panics
    ///
    /// If the case fails, with what was wrong, the clause and the file.
    #[track_caller]
    pub fn assert_passes(&self, decoder: &mut impl Decoder) {
        let result = self.judge(decoder);
        assert!(result.verdict != Verdict::Fail, "{}", self.account(&result));
    }

    /// A verdict in words, for the C library.
    #[doc(hidden)]
    pub fn account(&self, result: &CaseResult) -> String {
        let lines = [("expected", &result.expected), ("actual", &result.actual), ("clause", &result.clause)];
        let mut account = format!("pngcert: {:?} on a case of {}\n", result.verdict, result.rule);
        for (name, text) in lines.into_iter().filter(|(_, text)| !text.is_empty()) {
            account += &format!("  {name:8}  {}\n", printable(text));
        }
        account + &format!("  case      {self:?}")
    }

    fn save_if_asked(&self) {
        let Some(path) = &*CASE_FILE else { return };
        if let Err(error) = files::write(path, &[self.bytes()]) {
            eprintln!("pngcert: PNGCERT_CASE_FILE: {error}");
        }
    }
}

/// Many decoders skip checksums under `cfg(fuzzing)`, on purpose, and must not be accused of it.
fn is_unfair_while_fuzzing(case: &suite::Case) -> bool {
    cfg!(fuzzing) && case.findings.iter().any(|rule| rule.aspect() == Aspect::Checksum)
}

/// A fuzzer starts with inputs of a few bytes and lengthens them slowly, which would leave most choices at their plainest.
/// So the first two bytes seed a filling for the choices that the input doesn't reach. Zero leaves them plain.
fn filled(input: &mut Unstructured) -> arbitrary::Result<Vec<u8>> {
    let seed: u16 = input.arbitrary()?;
    let given = input.bytes(input.len().min(CHOICES))?;
    if seed == 0 {
        return Ok(given.to_vec());
    }
    let mut filled = Rng::new(&[seed.into()]).bytes(CHOICES);
    filled[..given.len()].copy_from_slice(given);
    Ok(filled)
}

impl<'a> Arbitrary<'a> for Case {
    fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        let filled = filled(input)?;
        let mut input = Unstructured::new(&filled);
        let is_broken = input.arbitrary::<u8>()? % BROKEN_IN == BROKEN_IN - 1;
        let flaw: u16 = input.arbitrary()?;
        let recipe: Recipe = input.arbitrary()?;
        if is_broken {
            let case = recipe.clone().broken(flaw.into()).case(EDITION);
            if !is_unfair_while_fuzzing(&case) {
                return Ok(Self(case));
            }
        }
        Ok(Self(recipe.case(EDITION)))
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = self.bytes().len();
        if self.is_valid() {
            write!(f, "a valid file of {size} bytes")?;
        } else {
            write!(f, "a file of {size} bytes that breaks {} ({})", self.rule(), self.0.rule.statement())?;
        }
        writeln!(f, ": {}", self.0.features.headlines())?;
        if size <= LARGEST_INLINE {
            write!(f, "  echo {} | base64 -d > case.png", STANDARD.encode(self.bytes()))
        } else {
            write!(f, "  To save it, run the target on this input with PNGCERT_CASE_FILE=case.png")
        }
    }
}
