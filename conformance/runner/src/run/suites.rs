//! Keeps each suite for the life of the process. Making one takes longer than a short run, and tests start many.

use pngcert_codec::Edition;
use pngcert_core::{case::Suite, role::Role};
use pngcert_support::parallel::lock;
use std::{
    any::{Any, TypeId},
    collections::BTreeMap,
    sync::{Arc, Mutex},
};

type AnySuite = Arc<dyn Any + Send + Sync>;

pub fn suite<R: Role>(edition: Edition) -> Arc<Suite<R::Expectation>> {
    static KEPT: Mutex<BTreeMap<(TypeId, Edition), AnySuite>> = Mutex::new(BTreeMap::new());
    let mut kept = lock(&KEPT);
    let suite = kept.entry((TypeId::of::<R>(), edition)).or_insert_with(|| Arc::new(R::suite(edition)));
    suite.clone().downcast().expect("the key names the role")
}
