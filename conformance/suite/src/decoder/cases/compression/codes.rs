use super::script::Script;
use crate::decoder::cases::{Duty, Suite};
use pngcert_codec::Rule;
use pngcert_forge::deflate::{Block, Runs, Shape, Tables, completed};

/// Ends a block whose tables are those that fit, after `change`.
fn end_changed(script: &mut Script, shape: Shape, change: impl FnOnce(&mut Tables)) {
    script.end_with(|out, tokens| {
        let mut tables = Tables::fitting(tokens, shape);
        change(&mut tables);
        out.dynamic(tokens, &tables, false);
    });
}

fn few_symbols(script: &mut Script) -> &mut Script {
    script.literals([3, 250, 3, 77, 140]).copy(9, 4).literal(77).copy(4, 13)
}

pub fn add(suite: &mut Suite) {
    for bits in 4..=15 {
        let reason = "All symbols in use have one length, which falls on each side of the size of any lookup table.";
        suite.script(Rule::DeflateCodes, reason, &format!("{bits}-bits"), |script| {
            end_changed(few_symbols(script), Shape::Flat(bits), |_| {})
        });
    }
    let reason = "Codes of each length from 1 to 15 in one block, all in use.";
    suite.script(Rule::DeflateCodes, reason, "every-length", |script| {
        script.literals((0..45).map(|index| index % 15));
        end_changed(script, Shape::Huffman, |tables| {
            for symbol in 0..15 {
                tables.literals[symbol] = symbol as u8 + 1;
            }
            tables.literals[256] = 15;
        });
    });
    let reason = "Every literal has a 15-bit code, which needs the most second-level tables.";
    suite.script(Rule::DeflateCodes, reason, "all-literals-15-bits", |script| {
        end_changed(script.literals(0..=255), Shape::Flat(15), |_| {});
    });
    suite.script(Rule::DeflateCodes, "All 286 and all 30 symbols have a code.", "full-alphabets", |script| {
        end_changed(few_symbols(script), Shape::Full, |_| {})
    });
    let reason = "A block has no distance code: one length of zero, or thirty.";
    suite.script(Rule::DeflateCodes, reason, "no-distances", |script| {
        end_changed(script.noise(40), Shape::Huffman, |tables| tables.distances = vec![0]);
        end_changed(script.noise(40), Shape::Huffman, |tables| tables.distances = vec![0; 30]);
    });
    for (symbol, distance) in [(0, 1), (1, 2), (9, 30)] {
        let reason = "A lone distance code of one bit, which need not be symbol 0.";
        suite.script(Rule::DeflateCodes, reason, &format!("lone-distance-{symbol}"), |script| {
            end_changed(script.noise(40).copy(7, distance).noise(2).copy(30, distance), Shape::Huffman, |tables| {
                tables.distances = (0..=symbol).map(|other| u8::from(other == symbol)).collect();
            });
        });
    }
    let reason = "Long codes, then short ones, then fixed ones: nothing of an earlier block's tables may linger.";
    suite.script(Rule::DeflateCodes, reason, "tables-replaced", |script| {
        for shape in [Shape::Flat(15), Shape::Huffman, Shape::Full, Shape::Flat(9)] {
            end_changed(few_symbols(script), shape, |_| {});
            few_symbols(script).end(&Block::Fixed);
        }
    });
    runs(suite);

    let mut script = Script::new(suite);
    end_changed(script.noise(9).end(&Block::Fixed), Shape::Huffman, |tables| tables.literals[0] = 0);
    let mut group = suite.group(Rule::DeflateCodes, "An empty block in which end-of-block is the lone one-bit code. The text provides for that only among distances.");
    group.valid("lone-end-of-block", script.file()).owes(Duty::Nothing);
}

fn runs(suite: &mut Suite) {
    let mut add = |name, reason, write: fn(&mut Script)| suite.script(Rule::DeflateCodeRuns, reason, name, write);
    add("none", "Each length is sent by itself.", |script| {
        end_changed(few_symbols(script), Shape::Full, |tables| tables.runs = Runs::UpTo(1))
    });
    add("every-count", "A block for each count that symbols 16, 17 and 18 can have.", |script| {
        for count in 3..=6 {
            end_changed(script.literal(9), Shape::Full, |tables| tables.runs = Runs::UpTo(count));
        }
        for count in 3..=138 {
            end_changed(script.literal(count as u8 % 50), Shape::Huffman, |tables| tables.runs = Runs::UpTo(count));
        }
    });
    add("repeat-zero", "Symbol 16 repeats a zero, even one that symbol 17 gave.", |script| {
        end_changed(few_symbols(script), Shape::Huffman, |tables| tables.runs = Runs::Repeats);
    });
    add("zeros-cross", "One run of zeros ends the literal lengths and starts the distance lengths.", |script| {
        end_changed(few_symbols(script), Shape::Huffman, |tables| tables.literals.resize(286, 0));
    });
    add("repeat-crosses", "One run of symbol 16 ends the literal lengths and starts the distance lengths.", |script| {
        end_changed(script.literal(9).copy(3, 1).copy(4, 2), Shape::Huffman, |tables| {
            tables.literals[0] = 3;
            tables.literals[9] = 3;
            tables.distances = vec![2; 4];
            tables.literals[256..].fill(2);
        });
    });
    add("repeat-starts-distances", "The first distance length repeats the last literal length.", |script| {
        end_changed(script.literal(9).copy(3, 1), Shape::Huffman, |tables| tables.distances = vec![2; 4]);
    });
    add("fewest-sent", "Five code-length codes, the fewest that can give a block any code.", |script| {
        end_changed(script.literal(9).literal(200), Shape::Huffman, |tables| {
            *tables = Tables::new((0..257).map(|symbol| if symbol == 255 { 0 } else { 8 }).collect(), vec![0]);
        });
    });
    add("all-sent", "All 19 code-length codes are sent, though the last are zero.", |script| {
        end_changed(few_symbols(script), Shape::Flat(8), |tables| tables.least_sent = 19);
    });
    add("7-bit-code", "The code-length code has its longest codes on the symbols in use.", |script| {
        end_changed(few_symbols(script), Shape::Huffman, |tables| {
            let mut lengths = vec![0; 19];
            for (symbol, _) in tables.run_symbols() {
                lengths[symbol] = 7;
            }
            tables.run_code = completed(lengths);
        });
    });
}
