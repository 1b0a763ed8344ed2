//! The result of a run in any role, and its five formats.

#[allow(missing_docs)]
mod at_exit;
#[cfg(feature = "cli")]
pub mod batch;
mod case_result;
#[cfg(feature = "cli")]
pub mod check;
#[cfg(feature = "cli")]
pub mod compare;
mod complaints;
#[allow(missing_docs)]
mod entry;
mod fault;
#[cfg(feature = "cli")]
pub mod gallery;
#[cfg(feature = "cli")]
pub mod html;
#[cfg(feature = "cli")]
pub mod junit;
pub mod markdown;
mod mended;
mod merge;
mod outline;
mod probe;
#[cfg(feature = "cli")]
pub mod repair;
mod result;
mod summary;
pub mod terminal;
#[allow(missing_docs)]
mod topic;
#[cfg(feature = "cli")]
pub mod xunit;

pub use {
    at_exit::{AT_EXIT, AtExit},
    case_result::CaseResult,
    complaints::REFUSES_EVERYTHING,
    entry::{Entry, UNEXPLAINED},
    fault::{Fault, Makings},
    probe::Probe,
    result::{Report, VERSION},
    summary::{Summary, mostly_skipped},
    topic::Topic,
};
