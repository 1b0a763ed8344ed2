//! A role's request and answer, as each transport carries them.

use pngcert_protocol::{
    Exit, Outcome,
    wire::{Breach, Line, Message},
};

/// What goes with an input.
pub trait Request: Clone + Default + Send + 'static {
    /// All that an adapter is sent before the `size` bytes of the input, with its line end.
    fn announce(&self, size: usize) -> Vec<u8>;
}

/// What a program made of an input. The transport supplies how it ended and its warnings, and the role the rest.
pub trait Answer: From<Outcome> + Send + 'static {
    fn outcome(&self) -> &Outcome;

    /// Whether the program did its work, rightly or wrongly.
    fn has_result(&self) -> bool {
        *self.outcome() == Outcome::Ok
    }

    /// Takes one line of an adapter's reply, and any raw bytes after it. It skips a line that the role doesn't know.
    fn read_line(&mut self, line: &Line, message: &mut Message) -> Result<(), Breach>;

    /// Completes an adapter's reply.
    fn ended(self, outcome: Outcome, warnings: Vec<String>) -> Self;

    /// What a command's exit amounts to.
    fn from_exit(exit: Exit) -> Self;
}

/// The names behind a command's `{input}` and `{output}`. Many tools go by their endings.
pub struct CommandFiles {
    pub input: &'static str,
    pub output: &'static str,
}
