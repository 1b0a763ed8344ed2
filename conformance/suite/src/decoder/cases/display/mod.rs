//! Files whose colours are known from the formulas, for a decoder that claims `display`.

mod alpha;
mod chart;
mod code_points;
mod gamma;
mod precedence;
mod primaries;
mod profiles;
mod scene;
mod tag;

use crate::decoder::suite::Suite;
use pngcert_codec::Edition;

pub fn add(suite: &mut Suite) {
    // PNG 1.0 meant something else by gamma, and we lack the decoder chapters of 1.1 and 1.2.
    if suite.edition < Edition::Second {
        return;
    }
    gamma::add(suite);
    alpha::add(suite);
    primaries::add(suite);
    profiles::add(suite);
    code_points::add(suite);
    precedence::add(suite);
}
