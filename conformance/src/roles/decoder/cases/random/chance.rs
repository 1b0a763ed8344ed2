//! Seeded choices that can be nested in one expression.

use crate::forge::Rng;
use std::{cell::RefCell, ops::RangeInclusive};

pub struct Chance(RefCell<Rng>);

impl Chance {
    pub fn new(seed: &[u64]) -> Self {
        Self(RefCell::new(Rng::new(seed)))
    }

    pub fn below(&self, bound: usize) -> usize {
        self.0.borrow_mut().below(bound)
    }

    pub fn one_in(&self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Copy>(&self, choices: &[T]) -> T {
        self.0.borrow_mut().pick(choices)
    }

    pub fn bytes(&self, count: usize) -> Vec<u8> {
        self.0.borrow_mut().bytes(count)
    }

    /// A number in the range, and half the time one of its ends.
    pub fn within(&self, range: RangeInclusive<i64>) -> i64 {
        let (least, most) = range.into_inner();
        let between = least + (self.0.borrow_mut().word() % (most - least + 1) as u64) as i64;
        self.pick(&[least, most, between, between])
    }
}
