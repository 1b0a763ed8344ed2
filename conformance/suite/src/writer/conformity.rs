//! #15ConformanceEncoder: whatever a program writes is a conforming datastream.

use pngcert_codec::{Decoded, Edition, Finding, Level, Limit, Limits, Reader, Report, Rule};
use pngcert_core::verdict::{Judgement, Symptom, Verdict};

const CONFORMING: &str = "a conforming file";

/// No case comes near these, so a file that passes one is wrong. The bytes are room for four images of the most pixels, as
/// RGBA at 16 bits.
pub fn limits(file: &[u8]) -> Limits {
    let mut limits = Limits::default();
    limits.pixels = 1 << 24;
    limits.inflated = 512 << 20;
    limits.decoded = 512 << 20;
    limits.reread = file.len() as u64;
    limits
}

/// Reads what a program wrote for a case.
pub fn read(file: &[u8], edition: Edition) -> Result<Decoded, Box<Judgement>> {
    if file.is_empty() {
        let actual = "success, but nothing was written";
        return Err(Judgement::new(Verdict::Fail, Symptom::NoFile, CONFORMING, actual).into());
    }
    let decoded = Reader::with_limits(edition, limits(file)).read(file).expect("a slice can be read");
    match (decoded.report.valid(), decoded.report.limit) {
        (None, Some(limit)) => Err(too_large(limit).into()),
        _ => Ok(decoded),
    }
}

pub fn too_large(limit: Limit) -> Judgement {
    Judgement::new(
        Verdict::Fail,
        Symptom::InvalidFile,
        CONFORMING,
        format!("a file far larger than its input: {limit}"),
    )
}

/// A broken "shall" fails, and a broken "should" is an advisory. Our own rulings are held against no program, and
/// neither are the `excused` rules, such as those that its input broke already.
pub fn judge(report: &Report, edition: Edition, excused: &[Rule]) -> Judgement {
    let findings = report.findings.iter().filter(|finding| !excused.contains(&finding.rule));
    Judgement::worst(findings.filter_map(|finding| of_finding(finding, edition)))
}

/// What one finding in a written file is held to be, if anything.
pub fn of_finding(finding: &Finding, edition: Edition) -> Option<Judgement> {
    let (verdict, symptom, expected) = match finding.rule.level(edition)? {
        Level::Shall => (Verdict::Fail, Symptom::InvalidFile, CONFORMING),
        Level::Should => (Verdict::Advisory, Symptom::UnwiseFile, "a file that follows the recommendations"),
        _ => return None,
    };
    Some(Judgement::new(verdict, symptom, expected, finding.to_string()).breaking(finding.rule))
}

#[cfg(test)]
mod tests {
    use super::*;
    use pngcert_forge::{Format, Plan};

    fn verdict(file: &[u8], excused: &[Rule]) -> Judgement {
        read(file, Edition::Third).map_or_else(|fault| *fault, |file| judge(&file.report, Edition::Third, excused))
    }

    #[test]
    fn the_broken_rule_is_named_unless_it_is_excused() {
        let mut file = Plan::noise(Format::RGB8, 2, 2).file().bytes();
        assert_eq!(verdict(&file, &[]).verdict, Verdict::Pass);
        file.push(0);
        assert_eq!(verdict(&file, &[]).verdict, Verdict::Fail);
        assert_eq!(verdict(&file, &[]).broken, Some(Rule::IendLast));
        assert_eq!(verdict(&file, &[Rule::IendLast]).verdict, Verdict::Pass);
    }

    #[test]
    fn nothing_and_garbage_fail() {
        assert_eq!(verdict(b"", &[]).symptom, Symptom::NoFile);
        assert_eq!(verdict(b"P7\nWIDTH 1\n", &[]).symptom, Symptom::InvalidFile);
    }
}
