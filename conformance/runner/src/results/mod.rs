//! The result of a run in any role, and its plain text.

mod case_result;
mod complaints;
mod entry;
mod fault;
mod mended;
mod merge;
mod probe;
pub mod ranked_fault;
mod result;
mod summary;
pub mod terminal;
mod topic;

pub use {
    case_result::CaseResult,
    complaints::REFUSES_EVERYTHING,
    entry::{Entry, UNEXPLAINED},
    fault::{CaseFacts, Fault},
    pngcert_protocol::{AT_EXIT, AtExit},
    probe::Probe,
    result::{Report, VERSION},
    summary::{Summary, mostly_skipped},
    topic::Topic,
};

pub(crate) use result::FORMAT;
