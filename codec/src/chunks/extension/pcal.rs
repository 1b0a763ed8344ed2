//! #C.pCAL

use super::float;
use crate::chunks::{ChunkData, Context, be32, from_latin1, keyword};
use crate::{ChunkType, Rule, datastream::ordering::Place, fields::Fields, findings::quote};

const NAME: keyword::KeywordRules =
    [Rule::PcalSeparator, Rule::PcalNameLength, Rule::PcalNameCharacters, Rule::PcalNameSpaces];
/// How many parameters each equation type takes.
const PARAMETERS: [u8; 4] = [2, 3, 3, 4];

/// pCAL: the physical quantity that samples stand for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Calibration {
    /// The calibration's name: 1 to 79 characters of Latin-1.
    pub name: String,
    /// The original value that a sample of 0 stands for.
    pub x0: i32,
    /// The original value that the largest sample stands for.
    pub x1: i32,
    /// From original values to physical ones: 0 linear, 1 a power of e, 2 a power of any base, 3 hyperbolic.
    pub equation: u8,
    /// The name of the physical unit, or nothing.
    pub unit: String,
    /// The equation's parameters, as the file spells them.
    pub parameters: Vec<String>,
}

impl ChunkData for Calibration {
    const TYPE: ChunkType = ChunkType(*b"pCAL");
    const ONCE: Option<Rule> = Some(Rule::PcalOnce);
    const PLACE: Place = Place::BeforeData(Rule::PcalOrder);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        let name = keyword::read(fields, "calibration name", NAME)?;
        fields.needs(10, "x0, x1, the equation type and the parameter count", Rule::PcalLength)?;
        let [x0, x1] = ["x0", "x1"].map(|name| fields.signed(name, Rule::PcalValueRange));
        fields.require(x0 != x1, Rule::PcalDistinctEnds, || format!("x0 and x1 are both {x0}; they must differ"));
        let equation = fields.u8_in("equation type", 0..=3, Rule::PcalEquation);
        let stated = fields.u8("number of parameters");
        let count_at = fields.last;
        let (unit, mut has_more) = fields.string("unit");
        // Blanks may stand anywhere in a unit, so the no-break space passes too.
        let is_printable = unit.iter().all(|byte| matches!(byte, 32..=126 | 160..=255));
        fields.require(is_printable, Rule::PcalUnitCharacters, || {
            format!("unit {} has a control character", quote(unit))
        });
        let mut parameters = Vec::new();
        while has_more && parameters.len() <= u8::MAX.into() {
            let parameter;
            (parameter, has_more) = fields.string("parameter");
            // A zero byte at the very end is one parameter too many, and no bad number besides.
            if !parameter.is_empty() || parameters.len() < stated.into() {
                float::check(fields, "parameter", parameter, Rule::PcalFloat);
            }
            // The clause defines a power by the logarithm of its base.
            if equation == 2 && parameters.len() == 2 {
                let message = || format!("the base is {}, which has no logarithm", quote(parameter));
                fields.require(!float::is_negative(parameter), Rule::PcalBase, message);
            }
            parameters.push(from_latin1(parameter));
        }
        let found = parameters.len();
        let needed = PARAMETERS.get(usize::from(equation)).copied().unwrap_or(stated);
        let message =
            || format!("{stated} parameters are stated and {found} present; equation type {equation} takes {needed}");
        fields.findings.require(
            stated == needed && found == needed.into(),
            Rule::PcalParameterCount,
            count_at,
            message,
        );
        Some(Self { name, x0, x1, equation, unit: from_latin1(unit), parameters })
    }

    fn write(&self) -> Option<Vec<u8>> {
        let codes = vec![self.equation, self.parameters.len().try_into().ok()?];
        let mut data = [keyword::write(&self.name)?, be32(&[self.x0 as u32, self.x1 as u32]), codes].concat();
        for string in [&self.unit].into_iter().chain(&self.parameters) {
            data.extend(keyword::write(string)?);
        }
        // No zero byte follows the last string.
        data.pop();
        Some(data)
    }
}
