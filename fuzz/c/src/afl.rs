//! The mutator under the names that AFL++ looks for in `AFL_CUSTOM_MUTATOR_LIBRARY`.

use crate::{mutator::mutate_alone, pointers};
use pngcert_forge::Rng;
use std::ffi::{c_uint, c_void};

/// How much a file may grow in one step. AFL++ allows a megabyte, which would be cleared for every input.
const GROWTH: usize = 4096;

struct Mutator {
    seeds: Rng,
    /// AFL++ reads the result from here, until the next call.
    buffer: Vec<u8>,
}

#[unsafe(no_mangle)]
extern "C" fn afl_custom_init(_afl: *mut c_void, seed: c_uint) -> Box<Mutator> {
    Box::new(Mutator { seeds: Rng::new(&[seed.into()]), buffer: Vec::new() })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn afl_custom_fuzz(
    mutator: &mut Mutator,
    input: *const u8,
    size: usize,
    output: *mut *mut u8,
    _other_input: *const u8,
    _other_size: usize,
    most: usize,
) -> usize {
    // SAFETY: AFL++ passes `size` bytes. They are copied first, since they may be our own last result.
    mutator.buffer = unsafe { pointers::bytes(input, size.min(most)) }.to_vec();
    let (size, most) = (mutator.buffer.len(), most.min(size + GROWTH));
    mutator.buffer.resize(most, 0);
    let size = mutate_alone(&mut mutator.buffer, size, most, mutator.seeds.word() as u32);
    // SAFETY: AFL++ passes a place to write to.
    unsafe { output.write(mutator.buffer.as_mut_ptr()) };
    size
}

#[unsafe(no_mangle)]
extern "C" fn afl_custom_deinit(_: Option<Box<Mutator>>) {}
