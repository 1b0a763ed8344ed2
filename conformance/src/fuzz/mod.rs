//! The generator, the judge and the mutator, for a fuzz target of your own.
//!
//! A [`Case`] is a file with a known answer, so the fuzzer finds wrong pixels and missed errors as well as crashes.
//! With `libfuzzer-sys` and a type that implements [`Decoder`](pngcert_suite::decoder::Decoder), the whole target is:
//!
//! ```ignore
//! #![no_main]
//! libfuzzer_sys::fuzz_target!(|case: pngcert::fuzz::Case| case.assert_passes(&mut MyDecoder));
//! ```
//!
//! `pngcert adapter --fuzz rust` prints one to start from. [`EncoderCase`] and [`EditorCase`] are used in the same way.
//! A target that takes plain bytes can use [`mutate`].

mod case;
mod judging;
mod mutator;
mod streams;

pub use {
    case::{Case, EditorCase, EncoderCase},
    mutator::mutate,
};
