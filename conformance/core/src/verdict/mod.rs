//! What any role's judge says of a case. Failing a program for a liberty that the text grants is our worst bug.

mod distortion;
mod evidence;
mod grade;
mod harm;
mod judgement;
mod pixels;
mod symptom;

pub use {
    distortion::Distortion,
    evidence::Evidence,
    grade::Verdict,
    harm::Harm,
    judgement::Judgement,
    pixels::{compare, wrong_size},
    symptom::{Place, Symptom},
};
