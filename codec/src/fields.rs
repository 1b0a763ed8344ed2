//! Reads a chunk's data field by field, so that each finding points at its own bytes.

use crate::{
    Rule,
    findings::{At, Findings, quote},
};
use std::{fmt::Display, ops::RangeInclusive};

/// No writer means a negative number that is further from zero.
const LIKELY_NEGATIVE: i32 = 1 << 24;

/// #7Integers-and-byte-order.
pub(crate) const MAX_INTEGER: u32 = (1 << 31) - 1;

/// Field names with their printable values.
pub(crate) type Listing = Vec<(&'static str, String)>;

pub(crate) struct Fields<'a> {
    rest: &'a [u8],
    /// Where `rest` starts.
    next: At,
    /// Where the field that was read last starts.
    pub last: At,
    /// Where the chunk starts.
    pub chunk: At,
    length: usize,
    pub findings: &'a mut Findings,
    listing: Option<&'a mut Listing>,
}

impl<'a> Fields<'a> {
    pub fn new(data: &'a [u8], chunk: At, findings: &'a mut Findings, listing: Option<&'a mut Listing>) -> Self {
        Self { rest: data, next: chunk.plus(8), last: chunk, chunk, length: data.len(), findings, listing }
    }

    pub fn remaining(&self) -> usize {
        self.rest.len()
    }

    /// Checks something about the field that was read last.
    pub fn require(&mut self, holds: bool, rule: Rule, message: impl FnOnce() -> String) -> bool {
        self.findings.require(holds, rule, self.last, message)
    }

    /// Like [`require`](Self::require), for an error after which the rest of the chunk can't be read.
    pub fn insist(&mut self, holds: bool, rule: Rule, message: impl FnOnce() -> String) -> Option<()> {
        self.require(holds, rule, message).then_some(())
    }

    /// Records a finding about the field that was read last.
    pub fn report(&mut self, rule: Rule, message: impl FnOnce() -> String) {
        self.findings.add(rule, self.last, message);
    }

    /// Checks the chunk's length. Fields in a chunk of the wrong length mean nothing, so reading ends there.
    pub fn length(&mut self, expected: usize, rule: Rule) -> Option<()> {
        let found = self.length;
        let fault = match found {
            0 => "empty",
            _ if found < expected => "too short",
            _ => "too long",
        };
        let message = || format!("the chunk is {fault}: length is {found}; it must be {expected}");
        self.findings.require(found == expected, rule, self.chunk, message).then_some(())
    }

    /// Checks that `count` more bytes follow.
    pub fn needs(&mut self, count: usize, what: &str, rule: Rule) -> Option<()> {
        let found = self.rest.len();
        let fault = if self.length == 0 { "empty" } else { "too short" };
        let message = || format!("the chunk is {fault}: {found} bytes are left for {what}; {count} are needed");
        self.findings.require(found >= count, rule, self.next, message).then_some(())
    }

    /// Adds a field to the listing, if anyone wants one.
    pub fn list(&mut self, name: &'static str, value: impl FnOnce() -> String) {
        if let Some(listing) = &mut self.listing {
            listing.push((name, value()));
        }
    }

    /// The next `count` bytes, or all that are left.
    pub fn bytes(&mut self, count: usize) -> &'a [u8] {
        let (field, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.rest = rest;
        self.last = self.next;
        self.next = self.next.plus(field.len() as u64);
        field
    }

    pub fn rest(&mut self) -> &'a [u8] {
        self.bytes(usize::MAX)
    }

    /// A string up to a zero byte or, failing that, the end of the chunk. The flag says whether a zero ended it.
    pub fn string(&mut self, name: &'static str) -> (&'a [u8], bool) {
        let zero = self.rest.iter().position(|&byte| byte == 0);
        let string = match zero {
            Some(length) => &self.bytes(length + 1)[..length],
            None => self.rest(),
        };
        self.list(name, || quote(string));
        (string, zero.is_some())
    }

    /// A string that a zero byte has to end.
    pub fn terminated(&mut self, name: &'static str, rule: Rule) -> Option<&'a [u8]> {
        let (string, ended) = self.string(name);
        let is_empty = self.length == 0;
        self.insist(ended, rule, || {
            if is_empty {
                format!("the chunk is empty: it needs a {name} and a zero byte")
            } else {
                format!("the chunk is malformed: no zero byte ends the {name} {}", quote(string))
            }
        })?;
        Some(string)
    }

    fn number<const N: usize, T: Display>(&mut self, name: &'static str, from: fn([u8; N]) -> T) -> T {
        // Callers check lengths first, so the zeros are never seen.
        let value = from(self.bytes(N).try_into().unwrap_or([0; N]));
        self.list(name, || value.to_string());
        value
    }

    pub fn u8(&mut self, name: &'static str) -> u8 {
        self.number(name, u8::from_be_bytes)
    }

    pub fn u16(&mut self, name: &'static str) -> u16 {
        self.number(name, u16::from_be_bytes)
    }

    pub fn u32(&mut self, name: &'static str) -> u32 {
        self.number(name, u32::from_be_bytes)
    }

    /// Checks the range of the field that was read last, and returns its value.
    pub fn within<T: PartialOrd + Display>(&mut self, name: &str, value: T, range: RangeInclusive<T>, rule: Rule) -> T {
        self.require(range.contains(&value), rule, || {
            if range.start() == range.end() {
                format!("{name} is {value}; it must be {}", range.start())
            } else {
                format!("{name} is {value}; allowed: {} to {}", range.start(), range.end())
            }
        });
        value
    }

    pub fn u8_in(&mut self, name: &'static str, range: RangeInclusive<u8>, rule: Rule) -> u8 {
        let value = self.u8(name);
        self.within(name, value, range, rule)
    }

    /// A PNG four-byte unsigned integer of at least `least`.
    pub fn unsigned(&mut self, name: &'static str, least: u32, rule: Rule) -> u32 {
        let value = self.u32(name);
        if value > MAX_INTEGER {
            self.report(rule, || {
                let signed = value as i32;
                let guess =
                    if signed > -LIKELY_NEGATIVE { format!(", perhaps meant as {signed}") } else { String::new() };
                format!("{name} is {value}{guess}; allowed: {least} to {MAX_INTEGER}")
            });
            return value;
        }
        self.within(name, value, least..=MAX_INTEGER, rule)
    }

    /// A PNG four-byte signed integer.
    pub fn signed(&mut self, name: &'static str, rule: Rule) -> i32 {
        let value = self.number(name, i32::from_be_bytes);
        self.within(name, value, -i32::MAX..=i32::MAX, rule)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Edition;

    #[test]
    fn a_finding_points_at_its_own_field() {
        let mut findings = Findings::new(Edition::Third);
        let mut listing = Listing::new();
        let mut fields = Fields::new(b"ab\0\x80\0\0\0\x02cd", At::file(100), &mut findings, Some(&mut listing));
        assert_eq!(fields.terminated("name", Rule::PcalSeparator), Some(&b"ab"[..]));
        assert_eq!(fields.unsigned("x", 0, Rule::PhysValueRange), 1 << 31);
        assert_eq!(fields.u8_in("unit", 0..=1, Rule::PhysUnit), 2);
        assert_eq!(fields.terminated("tail", Rule::TextSeparator), None);
        let found: Vec<_> =
            findings.into_report(None).findings.iter().map(|found| (found.rule, found.offset)).collect();
        assert_eq!(found, [(Rule::PhysValueRange, 111), (Rule::PhysUnit, 115), (Rule::TextSeparator, 116)]);
        assert_eq!(listing[..2], [("name", "\"ab\"".into()), ("x", "2147483648".into())]);
    }
}
