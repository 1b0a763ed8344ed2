//! The reference beside the `png` crate, on raw bytes.
#![no_main]

use pngcert_fuzz_checks as checks;

libfuzzer_sys::fuzz_target!(|input: &[u8]| checks::insist(checks::differential(input)));
#[cfg(not(feature = "plain-mutator"))]
libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    checks::mutate(data, size, most, seed, libfuzzer_sys::fuzzer_mutate)
});
