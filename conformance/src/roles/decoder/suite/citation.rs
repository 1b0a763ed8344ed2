//! The clause that puts a duty on a decoder. The clause of a rule on files mostly doesn't: #11PLTE forbids an index past
//! the palette, and only #13Decoders.Errors says what to show for one.

use super::{Case, Duty};
use crate::verdict::Symptom;
use pngcert_codec::{Aspect, ChunkType, Clause, Edition, Handling, Party, Rule, Subject};

impl Case {
    /// The clause that states the case's duty.
    pub fn duty_clause(&self) -> Option<Clause> {
        match self.handling() {
            Some(handling) => Some(handling.clause(self.edition)),
            None => self.rule.clause(self.edition),
        }
    }

    /// The clause that a decoder with this symptom goes against.
    pub fn clause_against(&self, symptom: Symptom) -> Option<Clause> {
        let cite = |handling: Handling| Some(handling.clause(self.edition));
        let is_about_decoders = self.rule.binds() == Party::Decoder;
        let is_owed_whole = self.expectation.duty == Duty::Decode && self.is_valid();
        match symptom {
            Symptom::Crash | Symptom::Hang | Symptom::SanitizerReport if !self.is_valid() => cite(Handling::Error),
            // Whatever the case was made for, the decoder didn't get that far.
            Symptom::Crash | Symptom::Hang | Symptom::SanitizerReport | Symptom::Refused | Symptom::NoImage
                if is_owed_whole =>
            {
                cite(Handling::ValidFile)
            }
            Symptom::WrongFrame | Symptom::WrongDelay | Symptom::WrongPlacement if !is_about_decoders => {
                Rule::FctlDispose.clause(self.edition)
            }
            Symptom::WrongPlays => Rule::ActlPlays.clause(self.edition),
            Symptom::WrongPrecedence => Rule::ColourPrecedence.clause(self.edition),
            _ => self.duty_clause(),
        }
    }

    /// `None` if the rule's own clause speaks to decoders.
    fn handling(&self) -> Option<Handling> {
        use Rule::*;
        if !self.findings.contains(&self.rule) {
            return (self.rule.binds() != Party::Decoder || self.is_random).then_some(Handling::ValidFile);
        }
        match self.rule {
            TrnsHighBits | BkgdHighBits | IdatTrailingBytes if self.edition == Edition::Third => None,
            ItxtUnusedMethod | EofCrc => None,
            ChunkUnknown | ChunkUnregistered | ChunkReservedBit | ChunkUnknownCritical | ChunkPrivateCritical => {
                Some(Handling::UnknownChunk)
            }
            ZlibMethod | ZlibDictionary if self.expectation.duty == Duty::Report => Some(Handling::ZlibHeader),
            _ if self.expectation.duty == Duty::Decode => Some(Handling::ValidFile),
            // The clause on errors names these, though each is about a value.
            PlteIndexRange | FctlSequence | FdatSequence | IendLength => Some(Handling::Error),
            _ if is_about_a_field(self.rule) => Some(Handling::IllegalValue),
            _ => Some(Handling::Error),
        }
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
    use crate::roles::decoder::suite::Suite;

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
                assert!(case.duty_clause().is_some_and(|clause| !clause.section.is_empty()), "{}", case.id);
            }
        }
    }
}
