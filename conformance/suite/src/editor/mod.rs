//! An editor turns one file into another (#15ConformanceEditor, #14Ordering).

mod cases;
pub mod comparison;
mod expectation;
mod interface;
mod judge;
mod messages;
mod reference;
mod role;
mod unedited;

use expectation::{Case, Duty, Expectation, Suite};
pub use {cases::suite, interface::Editor, role::Editing};
