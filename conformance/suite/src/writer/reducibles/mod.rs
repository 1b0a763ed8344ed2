//! Images that an optimiser can store in a smaller format, and near misses: copies with a change that forbids it.
//!
//! An optimiser leaves noise alone, so ordinary pictures never reach the code that reduces.

mod alpha;
mod colour;
mod depth;
mod interlace;
mod large;
mod palette;
mod pool;
mod reducible;

pub use {
    large::large_near_misses,
    pool::shuffled,
    reducible::{Reducible, Reduction},
};

use reducible::List;

/// Every image that can be reduced, each followed by its near misses.
pub fn reducibles() -> Vec<Reducible> {
    let mut list = List::default();
    depth::narrow(&mut list);
    depth::pack(&mut list);
    colour::grey(&mut list);
    alpha::opaque(&mut list);
    alpha::key(&mut list);
    palette::to_palette(&mut list);
    palette::from_palette(&mut list);
    palette::sort(&mut list);
    palette::prune(&mut list);
    interlace::deinterlace(&mut list);
    list.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use pngcert_forge::Picture;
    use std::collections::BTreeSet;

    fn colours(picture: &Picture) -> BTreeSet<[u16; 4]> {
        picture.rgba().pixels().collect()
    }

    /// Whether the pixels allow the reduction, by #4Concepts.PNGImageTransformation.
    fn allows(reduction: Reduction, picture: &Picture) -> Option<bool> {
        let colours = colours(picture);
        let opaque = if picture.format.depth == 16 { 65535 } else { 255 };
        let (hidden, shown): (Vec<[u16; 4]>, Vec<_>) = colours.iter().partition(|colour| colour[3] != opaque);
        Some(match reduction {
            Reduction::NARROW => colours.iter().flatten().all(|sample| sample % 257 == 0),
            Reduction::GREY => colours.iter().all(|[red, green, blue, _]| red == green && green == blue),
            Reduction::OPAQUE => hidden.is_empty(),
            Reduction::KEY => matches!(hidden[..], [[r, g, b, 0]] if !shown.contains(&[r, g, b, opaque])),
            _ => return None,
        })
    }

    #[test]
    fn an_invitation_allows_its_reduction_and_a_near_miss_forbids_it() {
        for reducible in reducibles().into_iter().chain(large_near_misses()) {
            if let Some(is_allowed) = allows(reducible.reduction, &reducible.picture) {
                assert_eq!(is_allowed, !reducible.is_near_miss(), "{}", reducible.id());
            }
        }
    }

    #[test]
    fn a_near_miss_of_a_palette_has_one_colour_too_many() {
        for reducible in reducibles().iter().filter(|reducible| reducible.reduction == Reduction::TO_PALETTE) {
            let count = colours(&reducible.picture).len() - usize::from(reducible.is_near_miss());
            assert!([2, 4, 16, 256].contains(&count), "{}: {count}", reducible.id());
        }
    }

    #[test]
    fn ids_differ_and_so_do_the_pictures_of_a_pair() {
        let all = reducibles();
        assert_eq!(all.iter().map(Reducible::id).collect::<BTreeSet<_>>().len(), all.len());
        for reducible in &all {
            if let Some(original) = &reducible.missed {
                assert_ne!(original.rgba(), reducible.picture.rgba(), "{}", reducible.id());
            }
        }
    }

    #[test]
    fn a_shuffled_picture_has_the_same_colours_elsewhere() {
        let picture = reducibles().remove(0).picture;
        let other = shuffled(&picture, 1);
        assert_eq!(colours(&other), colours(&picture));
        assert_ne!(other.samples, picture.samples);
    }
}
