//! The clause that puts a duty on a decoder. The clause of a rule on files mostly doesn't: #11PLTE forbids an index past
//! the palette, and only #13Decoders.Errors says what to show for one.

use super::{Case, Duty};
use pngcert_codec::{Aspect, ChunkType, Clause, Edition, Handling, Party, Rule, Subject};
use pngcert_core::verdict::Symptom;

/// The clause that states the case's duty.
pub fn duty_clause(case: &Case) -> Option<Clause> {
    match handling(case) {
        Some(handling) => Some(handling.clause(case.edition)),
        None => case.rule.clause(case.edition),
    }
}

/// The clause that a decoder with this symptom goes against.
pub fn clause_against(case: &Case, symptom: Symptom) -> Option<Clause> {
    let cite = |handling: Handling| Some(handling.clause(case.edition));
    let is_about_decoders = case.rule.binds() == Party::Decoder;
    let is_owed_whole = case.expectation.duty == Duty::Decode && case.is_valid();
    match symptom {
        Symptom::Crash | Symptom::Hang | Symptom::SanitizerReport if !case.is_valid() => cite(Handling::Error),
        // Whatever the case was made for, the decoder didn't get that far.
        Symptom::Crash | Symptom::Hang | Symptom::SanitizerReport | Symptom::Refused | Symptom::NoImage
            if is_owed_whole =>
        {
            cite(Handling::ValidFile)
        }
        Symptom::WrongFrame | Symptom::WrongDelay | Symptom::WrongPlacement if !is_about_decoders => {
            Rule::FctlDispose.clause(case.edition)
        }
        Symptom::WrongPlays => Rule::ActlPlays.clause(case.edition),
        Symptom::WrongPrecedence => Rule::ColourPrecedence.clause(case.edition),
        _ => duty_clause(case),
    }
}

/// `None` if the rule's own clause speaks to decoders.
fn handling(case: &Case) -> Option<Handling> {
    use Rule::*;
    if !case.findings.contains(&case.rule) {
        return (case.rule.binds() != Party::Decoder || case.is_random).then_some(Handling::ValidFile);
    }
    match case.rule {
        TrnsHighBits | BkgdHighBits | IdatTrailingBytes if case.edition == Edition::Third => None,
        ItxtUnusedMethod | EofCrc => None,
        ChunkUnknown | ChunkUnregistered | ChunkReservedBit | ChunkUnknownCritical | ChunkPrivateCritical => {
            Some(Handling::UnknownChunk)
        }
        ZlibMethod | ZlibDictionary if case.expectation.duty == Duty::Report => Some(Handling::ZlibHeader),
        _ if case.expectation.duty == Duty::Decode => Some(Handling::ValidFile),
        // The clause on errors names these, though each is about a value.
        PlteIndexRange | FctlSequence | FdatSequence | IendLength => Some(Handling::Error),
        _ if is_about_a_field(case.rule) => Some(Handling::IllegalValue),
        _ => Some(Handling::Error),
    }
}

fn is_about_a_field(rule: Rule) -> bool {
    let is_in_a_chunk = match rule.subject() {
        Subject::Critical(chunk) => chunk != ChunkType::IDAT,
        subject => subject.chunk().is_some(),
    };
    is_in_a_chunk && matches!(rule.aspect(), Aspect::Length | Aspect::Value | Aspect::Agreement | Aspect::Name)
}

/// The clause that says what a chunk's fields mean, which is that of the rule on their extent or else of any on a value.
pub fn definition(chunk: ChunkType, edition: Edition) -> Option<Clause> {
    let about = |aspect: Aspect| {
        let rules = Rule::ALL.iter().filter(|rule| rule.subject().chunk() == Some(chunk) && rule.aspect() == aspect);
        rules.filter_map(|rule| rule.clause(edition)).next()
    };
    [Aspect::Length, Aspect::Layout, Aspect::Value].into_iter().find_map(about)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decoder::suite::Suite;

    #[test]
    fn a_chunk_is_defined_by_the_clause_of_its_name() {
        let suite = Suite::new(Edition::Third);
        for (chunk, _) in suite.cases.iter().flat_map(|case| &case.expectation.meta) {
            let section = definition(*chunk, Edition::Third).unwrap().section;
            assert!(section.to_lowercase().contains(&chunk.to_string().to_lowercase()), "{chunk}: {section}");
        }
    }

    #[test]
    fn each_case_of_each_edition_has_a_clause_for_its_duty() {
        for &edition in Edition::ALL {
            for case in Suite::new(edition).cases {
                assert!(duty_clause(&case).is_some_and(|clause| !clause.section.is_empty()), "{}", case.id);
            }
        }
    }
}
