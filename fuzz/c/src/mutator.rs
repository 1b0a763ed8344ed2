//! The chunk-aware mutator, with or without a fuzzer's own mutation to lean on.

use pngcert::fuzz::mutate;
use pngcert_forge::Rng;
use std::{ffi::c_uint, slice};

type Bytewise = unsafe extern "C" fn(*mut u8, usize, usize) -> usize;

/// For a fuzzer that lends no mutation of bytes.
pub fn mutate_alone(data: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    let rng = Rng::new(&[seed.into(), size as u64]);
    mutate(data, size, most, seed, |data, size, most| change_one_byte(data, size.min(most), most, &rng))
}

fn change_one_byte(data: &mut [u8], size: usize, most: usize, rng: &Rng) -> usize {
    if most == 0 {
        return 0;
    }
    let at = rng.below(size.max(1));
    match rng.below(6) {
        choice if size == 0 || (choice == 0 && size < most) => {
            data.copy_within(at..size, at + 1);
            data[at] = rng.byte();
            return size + 1;
        }
        1 if size > 1 => {
            data.copy_within(at + 1..size, at);
            return size - 1;
        }
        2 => data[at] = rng.pick(&[0, 1, 0x7f, 0x80, 0xff]),
        3 => data[at] = data[at].wrapping_add_signed(rng.pick(&[-1, 1])),
        4 => data[at] = rng.byte(),
        _ => data[at] ^= 1 << rng.below(8),
    }
    size
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn pngcert_mutate(
    data: *mut u8,
    size: usize,
    most: usize,
    seed: c_uint,
    bytewise: Option<Bytewise>,
) -> usize {
    // SAFETY: a fuzzer's buffer has room for the input and for the largest result.
    let data = unsafe { slice::from_raw_parts_mut(data, size.max(most)) };
    match bytewise {
        Some(bytewise) => {
            // SAFETY: `mutate` passes a buffer with room for `size` and `most`.
            mutate(data, size, most, seed, |data, size, most| unsafe { bytewise(data.as_mut_ptr(), size, most) })
        }
        None => mutate_alone(data, size, most, seed),
    }
}
