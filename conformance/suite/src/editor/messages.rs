//! An editor is sent a file, and answers with another.

use crate::writer::Written;
use pngcert_core::role;
use pngcert_protocol::{
    Exit, Outcome,
    wire::{Breach, Line, Message},
};

#[derive(Clone, Default)]
pub struct Edit;

impl role::Request for Edit {
    fn announce(&self, size: usize) -> Vec<u8> {
        format!("edit {size}\n").into()
    }
}

pub struct Edited {
    pub written: Written,
    /// Whether the warnings are whatever a command put on standard error, where many also tell of their progress.
    pub may_chatter: bool,
    /// What a command that edits in place left of the user's only copy, whether or not it failed.
    pub left_in_place: Option<Vec<u8>>,
}

impl From<Written> for Edited {
    fn from(written: Written) -> Self {
        Self { written, may_chatter: false, left_in_place: None }
    }
}

impl From<Outcome> for Edited {
    fn from(outcome: Outcome) -> Self {
        Written::from(outcome).into()
    }
}

impl role::Answer for Edited {
    fn outcome(&self) -> &Outcome {
        &self.written.outcome
    }

    fn read_line(&mut self, line: &Line, message: &mut Message) -> Result<(), Breach> {
        self.written.read_line(line, message)
    }

    fn ended(self, outcome: Outcome, warnings: Vec<String>) -> Self {
        self.written.ended(outcome, warnings).into()
    }

    fn from_exit(exit: Exit) -> Self {
        let left_in_place = exit.is_in_place.then(|| exit.output.clone());
        Self { written: Written::from_exit(exit), may_chatter: true, left_in_place }
    }
}
