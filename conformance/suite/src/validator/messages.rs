//! A validator is sent a file, and accepts or refuses it.

use pngcert_core::role;
use pngcert_protocol::{
    Exit, Outcome,
    wire::{Breach, Line, Message},
};

#[derive(Clone, Default)]
pub struct Validate;

impl role::Request for Validate {
    fn announce(&self, size: usize) -> Vec<u8> {
        format!("validate {size}\n").into()
    }
}

/// `Ok` says that the file is valid.
pub struct Validation(pub Outcome);

impl From<Outcome> for Validation {
    fn from(outcome: Outcome) -> Self {
        Self(outcome)
    }
}

impl role::Answer for Validation {
    fn outcome(&self) -> &Outcome {
        &self.0
    }

    fn read_line(&mut self, line: &Line, message: &mut Message) -> Result<(), Breach> {
        message.skip(line)
    }

    fn ended(self, outcome: Outcome, _warnings: Vec<String>) -> Self {
        Self(outcome)
    }

    fn from_exit(exit: Exit) -> Self {
        Self(match exit.refusal() {
            None => Outcome::Ok,
            // Validators tend to give their reasons on standard output.
            Some(_) if exit.errors.is_empty() => Outcome::Limit(exit.printed),
            Some(refusal) => refusal,
        })
    }
}
