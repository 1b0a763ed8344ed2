//! What "the same" means for samples, frames, delays and colour spaces, in every role's judge. Where the text asks
//! different things of two roles, the difference is a parameter.

pub mod colour;
mod frames;
mod range;
mod samples;
mod values;

pub(crate) use {frames::*, range::Range, samples::*, values::*};
