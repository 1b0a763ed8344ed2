//! Encode, then decode.
#![no_main]

use pngcert_fuzz_checks as checks;

libfuzzer_sys::fuzz_target!(|input: &[u8]| checks::insist(checks::roundtrip(input)));
