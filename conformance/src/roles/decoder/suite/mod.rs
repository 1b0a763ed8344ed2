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
mod sight;
mod stored;

pub use {
    citation::definition,
    duty::Duty,
    expectation::{Case, Expectation, Suite, Unfit},
    gaps::{OUT_OF_REACH, gaps},
    group::Group,
    misreading::{Reading, misreading, misreading_by},
    rendering::{Look, Method, Methods, Rendering, largest},
    sight::Sight,
};
