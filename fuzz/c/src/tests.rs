//! The reference decoder, put through every function as a C program would.
#![allow(clippy::undocumented_unsafe_blocks)]

use crate::{answer::*, case::*, mutator::pngcert_mutate, pointers};
use pngcert::{Decoder, Edition, Meta, Outcome, Request};
use pngcert_forge::Rng;
use pngcert_suite::decoder::Reference;
use std::{
    ffi::{CString, c_int, c_void},
    ptr,
};

const PASS: c_int = 0;
const FAIL: c_int = 3;

/// What the decoder gets wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Slip {
    None,
    Placement,
    Delay,
    Plays,
    Meta,
    Fed,
    Depth,
}

fn send_meta(reply: &mut Reply, meta: &Meta, slip: Slip) {
    let meta = serde_json::to_value(meta).unwrap();
    let mut line = meta["kind"].as_str().unwrap().to_string();
    for (key, value) in meta["values"].as_object().unwrap() {
        line += &format!(" {key}={}{}", value.as_str().unwrap(), if slip == Slip::Meta { "11" } else { "" });
    }
    let bytes: Option<Vec<u8>> = serde_json::from_value(meta["bytes"].clone()).unwrap();
    let (start, size) = bytes.as_ref().map_or((ptr::null(), 0), |bytes| (bytes.as_ptr(), bytes.len()));
    unsafe { pngcert_answer_meta(reply, CString::new(line).unwrap().as_ptr(), start, size) };
}

unsafe extern "C" fn decode(file: *const u8, size: usize, reply: *mut Reply, slip: *mut c_void) {
    let (file, reply, slip) = unsafe { (pointers::bytes(file, size), &mut *reply, *slip.cast::<Slip>()) };
    let off = |by: Slip| u32::from(slip == by);
    let mut request = Request::default();
    (request.meta, request.timing, request.subframes) = (true, true, true);
    let answer = Reference::new(Edition::Third).decode(file, &request);
    if let Some(image) = answer.image.filter(|_| slip != Slip::Fed || pngcert_answer_feed(reply) == 0) {
        let depth = c_int::from(image.depth()) + c_int::from(slip == Slip::Depth);
        unsafe { pngcert_answer_image(reply, image.width(), image.height(), depth, image.bytes().as_ptr()) };
    }
    for frame in answer.frames {
        let (image, at, [numerator, denominator]) = (frame.image, frame.placement.unwrap(), frame.delay.unwrap());
        unsafe {
            pngcert_answer_frame(reply, image.width(), image.height(), image.depth().into(), image.bytes().as_ptr())
        };
        pngcert_answer_placement(reply, at.x + off(Slip::Placement), at.y, at.dispose, at.blend);
        pngcert_answer_delay(reply, numerator + off(Slip::Delay), denominator);
    }
    if let Some(plays) = answer.plays {
        pngcert_answer_plays(reply, plays ^ off(Slip::Plays));
    }
    answer.meta.iter().for_each(|meta| send_meta(reply, meta, slip));
    answer.warnings.iter().for_each(|_| unsafe { pngcert_answer_warning(reply, ptr::null()) });
    match answer.outcome {
        Outcome::Ok => {}
        Outcome::Limit(_) => unsafe { pngcert_answer_limit(reply, c"too large".as_ptr()) },
        _ => unsafe { pngcert_answer_error(reply, c"refused".as_ptr()) },
    }
}

/// The first verdict that is no pass, with its account.
fn first_complaint(mut slip: Slip) -> Option<(c_int, String)> {
    let supports: Vec<_> = Reference::new(Edition::Third).claims().supports.into_iter().collect();
    let supports = CString::new(supports.join(" ")).unwrap();
    (0..300).find_map(|index| unsafe {
        let input = Rng::new(&[index]).bytes(200);
        let mut case = pngcert_case_new(input.as_ptr(), input.len());
        let verdict = pngcert_judge(&mut *case, supports.as_ptr(), decode, (&raw mut slip).cast());
        (verdict != PASS).then(|| (verdict, pointers::text(pngcert_case_account(&mut case))))
    })
}

#[test]
fn a_sound_decoder_passes_and_each_part_of_its_answer_is_judged() {
    assert_eq!(first_complaint(Slip::None), None);
    for slip in [Slip::Placement, Slip::Delay, Slip::Plays, Slip::Meta, Slip::Fed] {
        assert!(first_complaint(slip).is_some(), "{slip:?} went unnoticed");
    }
    let (verdict, account) = first_complaint(Slip::Depth).unwrap();
    assert!(verdict == FAIL && account.contains("malformed answer: an image of"), "{account}");
}

#[test]
fn no_input_is_a_valid_case_and_its_mutations_fit_any_room() {
    let case = unsafe { pngcert_case_new(ptr::null(), 0) };
    let mut size = 0;
    let file = unsafe { pointers::bytes(pngcert_case_bytes(&case, &mut size), size) };
    assert!(pngcert_case_is_valid(&case) == 1 && file.starts_with(b"\x89PNG"));
    let mut changed = 0;
    for seed in 0..400 {
        let (size, most) = (if seed % 50 == 0 { 0 } else { size }, seed as usize);
        let mut buffer = file.to_vec();
        buffer.resize(size.max(most), 0);
        let new_size = unsafe { pngcert_mutate(buffer.as_mut_ptr(), size, most, seed, None) };
        assert!(new_size <= most);
        changed += usize::from(&buffer[..new_size] != file);
    }
    assert!(changed > 300, "{changed}");
}
