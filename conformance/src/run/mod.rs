//! Takes a program through its role's suite.

mod baseline;
mod builder;
mod deadline;
mod examiner;
mod record;
mod reference;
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
