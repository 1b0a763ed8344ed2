//! `pngcert::fuzz` for C and C++. `include/pngcert_fuzz.h` says what each function does and what it asks of its pointers.

mod afl;
mod answer;
mod case;
mod mutator;
mod pointers;
#[cfg(test)]
mod tests;
