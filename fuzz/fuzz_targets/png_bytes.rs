//! Plain byte fuzzing of the `png` crate, for the benchmark to compare with.
#![no_main]

use pngcert_fuzz_checks as checks;

libfuzzer_sys::fuzz_target!(|input: &[u8]| checks::insist(checks::png_bytes(input)));
