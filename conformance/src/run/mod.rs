//! Takes a program through its role's suite.

mod baseline;
mod baseline_line;
mod builder;
mod deadline;
mod examiner;
mod probing;
mod record;
mod reference;
mod revision;
mod selection;
mod settings;
mod suites;

pub use {
    baseline::Baseline,
    builder::Run,
    deadline::Deadline,
    examiner::Examiner,
    reference::run_reference,
    settings::{DEFAULT_TIMEOUT, Progress, Settings},
};
