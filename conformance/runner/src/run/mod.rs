//! Takes a program through its role's suite.

mod baseline;
mod baseline_line;
mod deadline;
mod instance;
mod probing;
mod record;
mod revision;
mod selection;
mod settings;
mod suites;

pub use {
    baseline::Baseline,
    deadline::Deadline,
    instance::Instance,
    settings::{DEFAULT_TIMEOUT, Progress, Settings},
};
