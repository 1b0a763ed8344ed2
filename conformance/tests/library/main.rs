//! The codec, the suite and the judges, called from Rust.

mod editions;
mod encoder;
mod fuzz_case;
mod in_process;
mod judge;
mod pngsuite;
mod programs;
mod reference;
mod repair_damage;
mod snapshots;
