//! A validator says whether a file is a conforming datastream (#15FileConformance).

mod judge;
mod messages;

pub use judge::judge;

use crate::decoder::{self, Decoding};
use messages::{Validate, Validation};
use pngcert_codec::Edition;
use pngcert_core::{
    case::{Case, Suite},
    role::{CommandFiles, Role, Testee},
    verdict::Judgement,
};
use pngcert_protocol::{Claims, RoleName};

pub struct Validating;

/// Its cases are the decoder's files, each of which knows the rules that it breaks.
impl Role for Validating {
    const NAME: RoleName = RoleName::Validator;
    const COMMAND_FILES: CommandFiles = Decoding::COMMAND_FILES;

    type Expectation = decoder::suite::Expectation;
    type Recipe = decoder::cases::random::Recipe;
    type Request = Validate;
    type Answer = Validation;

    fn suite(edition: Edition) -> Suite<Self::Expectation> {
        Decoding::suite(edition)
    }

    fn trivial_inputs(edition: Edition) -> Vec<Vec<u8>> {
        Decoding::trivial_inputs(edition)
    }

    fn examine(case: &Case<Self::Expectation>, testee: &mut dyn Testee<Self>, _: &Claims) -> Judgement {
        let Validation(outcome) = testee.ask(&case.bytes, &Validate);
        judge(case, &outcome)
    }
}
