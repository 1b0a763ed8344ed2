//! The clause-by-clause reader beside `miniz_oxide`.
#![no_main]

use pngcert_fuzz_checks as checks;

libfuzzer_sys::fuzz_target!(|input: &[u8]| checks::insist(checks::deflate(input)));
