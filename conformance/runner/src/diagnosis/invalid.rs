//! Groups the failures on invalid inputs, where the broken rule is the likeliest cause.

use super::observation::{Observation, Sign};
use pngcert_codec::{Aspect, Rule, Rule::*, Subject};
use pngcert_support::groups::grouped;

/// Rules that one check serves in most programs, so that one missing check breaks them all.
const ONE_CHECK: &[&[Rule]] = &[
    &[ChunkUnknownCritical, ChunkPrivateCritical],
    &[IhdrWidthRange, IhdrHeightRange],
    &[IhdrBitDepth, IhdrColourType, IhdrDepthForColour],
    &[ZlibMethod, ZlibDictionary],
    &[FctlSequence, FdatSequence],
    &[FctlDisposeRange, FctlBlendRange],
    &[FctlSize, FctlRegion, FctlDefaultRegion],
    &[IccpMethod, ZtxtMethod, ItxtMethod],
    &[PhysUnit, OffsUnit, ScalUnit],
    FOUR_BYTE_RANGES,
];

const FOUR_BYTE_RANGES: &[Rule] =
    &[ChrmValueRange, GamaValueRange, MdcvValueRange, ClliValueRange, PhysValueRange, OffsValueRange, PcalValueRange];

/// Whether breaks of two rules that show in the same way are taken for one fault.
fn is_one_fault(first: Rule, second: Rule, sign: &Sign) -> bool {
    let is_one_check = ONE_CHECK.iter().any(|rules| rules.contains(&first) && rules.contains(&second));
    if is_one_check || sign.symptom.is_death() {
        return true;
    }
    let is_one_subject = first.subject() == second.subject();
    // One piece of code reads all the fields of an ancillary chunk.
    let is_field = |rule: Rule| rule.aspect() == Aspect::Value && !FOUR_BYTE_RANGES.contains(&rule);
    is_one_subject && matches!(first.subject(), Subject::Ancillary(_)) && is_field(first) && is_field(second)
}

/// Sorts the failures at these places into groups.
pub fn groups(observations: &[Observation], places: impl IntoIterator<Item = usize>) -> Vec<Vec<usize>> {
    let alike = grouped(places, |&place| (observations[place].facts.rule, observations[place].sign()));
    // Each lot of alike failures draws together all the groups that it is linked to.
    let mut groups: Vec<Vec<&(Rule, Sign)>> = Vec::new();
    for key @ (rule, sign) in alike.keys() {
        let is_linked = |(other_rule, other_sign): &&(Rule, Sign)| {
            rule == other_rule || (sign == other_sign && is_one_fault(*rule, *other_rule, sign))
        };
        let (linked, others): (Vec<_>, Vec<_>) = groups.into_iter().partition(|group| group.iter().any(is_linked));
        let mut joined = linked.concat();
        joined.push(key);
        groups = others;
        groups.push(joined);
    }
    let places_of = |group: Vec<&(Rule, Sign)>| group.into_iter().flat_map(|key| alike[key].clone()).collect();
    groups.into_iter().map(places_of).collect()
}
