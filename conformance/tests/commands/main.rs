//! The `pngcert` command, as a user would call it. The tests are one binary, since each binary is slow to build.
#![cfg(all(feature = "cli", feature = "png"))]

mod accusations;
#[cfg(unix)]
mod bad_images;
mod baselines;
#[cfg(unix)]
mod browser;
mod check;
mod common;
mod compare;
mod diagnosis;
#[cfg(unix)]
mod display;
#[cfg(unix)]
mod editing;
#[cfg(unix)]
mod encoding;
mod known_bugs;
mod limits;
#[cfg(unix)]
mod long_runs;
#[cfg(unix)]
mod netpbm;
#[cfg(unix)]
mod output;
mod pngcheck;
mod probes;
#[path = "../library/programs.rs"]
mod programs;
#[cfg(unix)]
mod quiet_passes;
mod repair;
mod repair_losses;
mod report_formats;
mod reports;
#[cfg(unix)]
mod runner;
#[cfg(unix)]
mod sanitizers;
mod small_commands;
#[cfg(unix)]
mod toolchains;
#[cfg(unix)]
mod void_passes;
