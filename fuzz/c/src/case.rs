//! A case, and its judge.

use crate::{answer::Reply, pointers};
use pngcert::{Answer, CaseResult, Claims, Decoder, Request, Verdict, fuzz};
use std::ffi::{CString, c_char, c_int, c_void};

/// `pngcert_case`. It owns the strings that C is lent.
pub struct Case {
    case: fuzz::Case,
    rule: CString,
    result: Option<CaseResult>,
    account: CString,
}

type Decode = unsafe extern "C" fn(*const u8, usize, *mut Reply, *mut c_void);

struct Callback {
    claims: Claims,
    decode: Decode,
    context: *mut c_void,
}

impl Decoder for Callback {
    fn claims(&self) -> Claims {
        self.claims.clone()
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        let exact: Box<[u8]> = file.into();
        let mut reply = Reply::to(*request);
        // SAFETY: both pointers outlive the call, and the context is the caller's own.
        unsafe { (self.decode)(exact.as_ptr(), exact.len(), &mut reply, self.context) };
        reply.into_answer()
    }
}

fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).expect("no zero is left")
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn pngcert_case_new(input: *const u8, size: usize) -> Box<Case> {
    // SAFETY: the header asks for `size` bytes.
    let case = fuzz::Case::new(unsafe { pointers::bytes(input, size) });
    Box::new(Case { rule: c_string(case.rule()), case, result: None, account: CString::default() })
}

#[unsafe(no_mangle)]
pub extern "C" fn pngcert_case_free(_: Option<Box<Case>>) {}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn pngcert_case_bytes(test: &Case, size: *mut usize) -> *const u8 {
    // SAFETY: the header asks for a place to write to.
    unsafe { size.write(test.case.bytes().len()) };
    test.case.bytes().as_ptr()
}

#[unsafe(no_mangle)]
pub extern "C" fn pngcert_case_rule(test: &Case) -> *const c_char {
    test.rule.as_ptr()
}

#[unsafe(no_mangle)]
pub extern "C" fn pngcert_case_is_valid(test: &Case) -> c_int {
    test.case.is_valid().into()
}

/// The case comes as a pointer because the decoder may look at it too, through its context.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pngcert_judge(
    test: *mut Case,
    supports: *const c_char,
    decode: Decode,
    context: *mut c_void,
) -> c_int {
    // SAFETY: the header asks for a string and a live case.
    let (supports, case) = unsafe { (pointers::text(supports), &(*test).case) };
    let claims = Claims::new("a decoder in C", &supports.split_whitespace().collect::<Vec<_>>());
    let result = case.judge(&mut Callback { claims, decode, context });
    let verdict = match result.verdict {
        Verdict::Pass => 0,
        Verdict::Skip => 1,
        Verdict::Advisory => 2,
        _ => 3,
    };
    // SAFETY: the decoder has returned, so nothing else is using the case.
    unsafe { (*test).result = Some(result) };
    verdict
}

#[unsafe(no_mangle)]
pub extern "C" fn pngcert_case_account(test: &mut Case) -> *const c_char {
    if let Some(result) = test.result.take() {
        test.account = c_string(&test.case.account(&result));
    }
    test.account.as_ptr()
}
