//! What any role's judge says of a case. Failing a program for a liberty that the text grants is our worst bug.

mod evidence;
mod grade;
mod judgement;
mod pixels;
mod symptom;

pub use {
    evidence::Evidence,
    grade::Verdict,
    judgement::Judgement,
    pixels::compare,
    symptom::{Place, Symptom},
};
