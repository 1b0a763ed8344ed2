use super::script::Script;
use crate::decoder::cases::{Duty, Suite};
use pngcert_codec::Rule;
use pngcert_forge::deflate::{Block, DISTANCES, LENGTHS, Runs, Shape, Token};

const CODED: [(&str, Block); 3] = [
    ("fixed", Block::Fixed),
    ("dynamic", Block::DYNAMIC),
    ("15-bit", Block::Dynamic(Shape::Flat(15), Runs::UpTo(138))),
];

pub fn add(suite: &mut Suite) {
    for (code, block) in &CODED {
        for symbols in [0..8, 8..16, 16..24, 24..29] {
            let name = format!("{code}-{}-to-{}", 257 + symbols.start, 256 + symbols.end);
            suite.script(Rule::DeflateLengths, "Each length symbol at both ends of its range.", &name, |script| {
                script.noise_to(300).end(&Block::Stored);
                for length in symbols.flat_map(|symbol| [LENGTHS[symbol], LENGTHS[symbol + 1] - 1]) {
                    script.copy(length, 290).literal(7);
                }
                script.end(block);
            });
        }
        for symbols in [0..8, 8..16, 16..24, 24..30] {
            let name = format!("{code}-{}-to-{}", symbols.start, symbols.end - 1);
            let reason =
                "Each distance symbol at both ends of its range. With 15-bit codes, one copy takes up to 48 bits.";
            suite.script(Rule::DeflateDistances, reason, &name, |script| {
                script.noise_to(DISTANCES[symbols.end]).end(&Block::Stored);
                for (index, distance) in
                    symbols.flat_map(|symbol| [DISTANCES[symbol], DISTANCES[symbol + 1] - 1]).enumerate()
                {
                    let length = if index % 2 == 0 { 5 } else { 131 + index };
                    script.literal(index as u8 + 1).literal(99).copy(length, distance);
                }
                script.end(block);
            });
        }
    }
    suite.script(Rule::DeflateLengths, "Every length from 3 to 258.", "every-length", |script| {
        for length in 3..=258 {
            script.literal(length as u8).copy(length, 263);
        }
        script.end(&Block::DYNAMIC);
    });

    for distances in [1..=4, 5..=8, 9..=16, 17..=33] {
        let name = format!("overlap-{}-to-{}", distances.start(), distances.end());
        let reason = "Copies longer than their distance, which moving a word or a vector at a time gets wrong.";
        suite.script(Rule::DeflateCopies, reason, &name, |script| {
            for distance in distances {
                for length in [distance + 2, 2 * distance + 1, 64, 258] {
                    script.noise(distance).copy(length, distance);
                }
            }
            script.end(&Block::Fixed);
        });
    }
    suite.script(Rule::DeflateDistanceStart, "A copy from the very first byte.", "first-byte", |script| {
        script.noise_to(9).copy(9, 9).end(&Block::Fixed);
    });
    let reason =
        "Copies from the far end of the window, which go on while a circular buffer of 32 KiB wraps several times.";
    suite.script(Rule::DeflateCopies, reason, "window-wraps", |script| {
        script.noise_to(32768).end(&Block::Stored);
        for index in 0..1000 {
            script.copy(150 + index % 3, 32768 - index % 5);
        }
        script.end(&Block::DYNAMIC);
    });

    let mut script = Script::new(suite);
    script.noise_to(9).copy(258, 5).end_with(|out, tokens| {
        let spelled = [Token::Symbol(284), Token::Bits(31, 5), Token::DistanceSymbol(4), Token::Bits(0, 1)];
        out.fixed(&[&tokens[..tokens.len() - 1], &spelled].concat(), false);
    });
    let mut group = suite.group(
        Rule::DeflateLengths,
        "Symbol 284 with all its extra bits set spells 258, one more than its range in the table. We rule it harmless.",
    );
    group.valid("258-as-284", script.file()).owes(Duty::Nothing);
}
