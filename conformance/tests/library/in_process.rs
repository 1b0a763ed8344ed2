//! A campaign hands a Rust decoder many cases at once. A panic or a hang among them costs that one case.

use pngcert::{Answer, Claims, Decoder, Edition, Request};
use pngcert_core::role::Recipe as RandomCase;
use pngcert_runner::campaign::Campaign;
use pngcert_suite::decoder::{Decoding, Reference, cases::random::Recipe};
use std::{
    marker::PhantomData,
    rc::Rc,
    sync::{Arc, Mutex},
    time::Duration,
};

const CASES: u64 = 100;

fn file(index: u64) -> Vec<u8> {
    Recipe::numbered(0, index).case(Edition::Third).bytes.to_vec()
}

/// The reference, but it dies when it is fed one file in small reads.
struct Mortal {
    reference: Reference,
    fatal_file: Vec<u8>,
    die: fn(),
    survived: Arc<Mutex<Vec<Vec<u8>>>>,
    _is_not_send: PhantomData<Rc<()>>,
}

impl Decoder for Mortal {
    fn claims(&self) -> Claims {
        self.reference.claims()
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        if request.feed.is_some() {
            if file == self.fatal_file {
                (self.die)();
            }
            self.survived.lock().unwrap().push(file.to_vec());
        }
        self.reference.decode(file, request)
    }
}

/// Runs a campaign in which case `fatal` dies, and returns what its one find says of the death.
fn death_at(fatal: u64, die: fn(), timeout: Duration) -> String {
    let out = tempfile::tempdir().unwrap();
    let survived = Arc::new(Mutex::new(Vec::new()));
    let shared = survived.clone();
    let make = move || Mortal {
        reference: Reference::new(Edition::Third),
        fatal_file: file(fatal),
        die,
        survived: shared.clone(),
        _is_not_send: PhantomData,
    };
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
