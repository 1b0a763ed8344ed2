//! What a decoder's case is: what is owed on it, how it is added, and the folder that it is published in.

pub mod canvas;
mod citation;
mod duty;
mod expectation;
pub mod folder;
mod gaps;
mod group;
pub mod manifest;
mod misreading;
mod rendering;
mod stored;
mod viewer_behaviour;

pub use {
    citation::{clause_against, definition, duty_clause},
    duty::Duty,
    expectation::{Case, Expectation, Unfit, broken_case, defines, feed_size, needed_claim, valid_case},
    gaps::{OUT_OF_REACH, gaps},
    group::{Group, Suite},
    misreading::{CheckResult, misreading, misreading_by},
    rendering::{Look, Method, Methods, Rendering, largest},
    viewer_behaviour::ViewerBehaviour,
};
