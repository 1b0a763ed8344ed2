//! What a fuzz target does with a case, in any role: draw it, judge a program on it, and say what went wrong.

use base64::{Engine, engine::general_purpose::STANDARD};
use pngcert_codec::{Aspect, Edition};
use pngcert_core::{
    case::Case,
    role::{Calls, Expectation, Recipe, Role, Testee, crash_of},
};
use pngcert_forge::Rng;

use pngcert_runner::results::CaseResult;
use pngcert_support::{files, text::printable};
use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    path::PathBuf,
    sync::LazyLock,
};

/// In base64 this is 50 lines of 80 columns. A larger file would push the reason off the screen.
const LARGEST_INLINE: usize = 3000;

static CASE_FILE: LazyLock<Option<PathBuf>> = LazyLock::new(|| std::env::var_os("PNGCERT_CASE_FILE").map(Into::into));

pub fn draw<R: Role>(input: &[u8]) -> Case<R::Expectation> {
    let rng = Rng::from_fuzzer(input);
    // This ends, since the input runs out and zeros make a valid case.
    loop {
        let case = R::Recipe::draw(&rng).case(Edition::Third);
        // Many decoders skip checksums under `cfg(fuzzing)`, on purpose, and must not be accused of it.
        let is_unfair = cfg!(fuzzing) && case.findings.iter().any(|rule| rule.aspect() == Aspect::Checksum);
        if !is_unfair {
            return case;
        }
    }
}

/// A program whose panics are answers.
struct Catching<'a, T>(&'a mut T);

impl<R: Calls<T>, T> Testee<R> for Catching<'_, T> {
    fn ask(&mut self, input: &[u8], request: &R::Request) -> R::Answer {
        catch_unwind(AssertUnwindSafe(|| R::ask(self.0, input, request)))
            .unwrap_or_else(|panic| crash_of(&*panic).into())
    }
}

pub fn judge<R: Calls<T>, T>(case: &Case<R::Expectation>, program: &mut T) -> CaseResult {
    if let Some(path) = &*CASE_FILE {
        if let Err(error) = files::write(path, &[&case.bytes]) {
            eprintln!("pngcert: PNGCERT_CASE_FILE: {error}");
        }
    }
    let claims = R::claims(program).in_role(R::NAME);
    CaseResult::new(0, case, R::examine(case, &mut Catching(program), &claims), String::new)
}

/// The verdict, its grounds and the case.
pub fn account<E: Expectation>(case: &Case<E>, result: &CaseResult) -> String {
    let lines = [("expected", &result.expected), ("actual", &result.actual), ("clause", &result.clause)];
    let mut account = format!("pngcert: {:?} on a case of {}\n", result.verdict, result.rule);
    for (name, text) in lines.into_iter().filter(|(_, text)| !text.is_empty()) {
        account += &format!("  {name:8}  {}\n", printable(text));
    }
    account + "  case      " + &describe(case)
}

/// What the file is made of, and how to get it.
pub fn describe<E: Expectation>(case: &Case<E>) -> String {
    let size = case.bytes.len();
    let file = if case.is_valid() {
        format!("a valid file of {size} bytes")
    } else {
        format!("a file of {size} bytes that breaks {} ({})", case.rule.id(), case.rule.statement())
    };
    let name = format!("case.{}", E::INPUT_ENDING);
    let saving = if size <= LARGEST_INLINE {
        format!("echo {} | base64 -d > {name}", STANDARD.encode(&case.bytes))
    } else {
        format!("To save it, run the target on this input with PNGCERT_CASE_FILE={name}")
    };
    format!("{file}: {}\n  {saving}", case.features.headlines())
}
