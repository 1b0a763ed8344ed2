//! Takes a program of any role through a suite or a campaign, and groups its failures into faults.

pub mod campaign;
pub mod diagnosis;
pub mod in_process;
pub mod results;
pub mod run;
