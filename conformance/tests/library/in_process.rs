//! A campaign hands a Rust decoder many cases at once. A panic or a hang among them costs that one case.

use crate::programs::decoder;
use pngcert::{Decoder, Edition};
use pngcert_core::role::Recipe as RandomCase;
use pngcert_runner::campaign::Campaign;
use pngcert_suite::decoder::{Decoding, Reference, cases::random::Recipe};
use std::{
    rc::Rc,
    sync::{Arc, Mutex},
    time::Duration,
};

const CASES: u64 = 100;

fn file(index: u64) -> Vec<u8> {
    Recipe::numbered(0, index).case(Edition::Third).bytes.to_vec()
}

/// The reference, but it dies when it is fed one file in small reads.
fn mortal(fatal_file: Vec<u8>, die: fn(), survived: Arc<Mutex<Vec<Vec<u8>>>>) -> impl Decoder {
    // With an `Rc` it isn't `Send`, which a decoder need not be.
    let fatal_file = Rc::new(fatal_file);
    let mut reference = Reference::new(Edition::Third);
    decoder(reference.claims(), move |file, request| {
        if request.feed.is_some() {
            if file == *fatal_file {
                die();
            }
            survived.lock().unwrap().push(file.to_vec());
        }
        reference.decode(file, request)
    })
}

/// Runs a campaign in which case `fatal` dies, and returns what its one find says of the death.
fn death_at(fatal: u64, die: fn(), timeout: Duration) -> String {
    let out = tempfile::tempdir().unwrap();
    let survived = Arc::new(Mutex::new(Vec::new()));
    let shared = survived.clone();
    let make = move || mortal(file(fatal), die, shared.clone());
    let campaign =
        Campaign { cases: Some(CASES), jobs: 2, timeout, ..Campaign::<Decoding>::new(make, out.path().into()) };
    let (tally, finds) = campaign.run().unwrap();
    let [find] = &finds[..] else { panic!("{} finds", finds.len()) };
    assert_eq!((tally.cases, find.story.index, tally.hits[&find.name]), (CASES, fatal, 1));
    let survived = survived.lock().unwrap();
    assert!((0..CASES).all(|index| index == fatal || survived.contains(&file(index))));
    find.story.actual.clone()
}

#[test]
fn a_panic_is_blamed_on_its_case_and_its_request_wherever_it_stands_in_a_batch() {
    for fatal in [0, 37, 63, 64, CASES - 1] {
        let actual = death_at(fatal, || panic!("on purpose"), Duration::from_secs(60));
        assert!(actual.starts_with("fed ") && actual.ends_with("a crash: panic: on purpose"), "{actual}");
    }
}

#[test]
fn so_is_a_hang() {
    let actual = death_at(37, || std::thread::sleep(Duration::MAX), Duration::from_secs(1));
    assert!(actual.starts_with("fed ") && actual.ends_with("a hang: no answer in 1s"), "{actual}");
}
