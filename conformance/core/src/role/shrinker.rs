//! The one shrinker. A role names the fields of its recipe, and this knows how each kind of field gets plainer.

use pngcert_forge::Format;

/// Lists the recipes that are one step plainer than a given one, in the order of the calls. A step that changes nothing
/// or repeats another is left out, since each costs a run of the program.
pub struct Shrinker<T> {
    recipe: T,
    steps: Vec<T>,
}

impl<T: Clone + PartialEq> Shrinker<T> {
    /// Only this many items of a list are tried one by one. A longer list is halved first.
    const FEW: usize = 8;

    pub fn of(recipe: &T) -> Self {
        Self { recipe: recipe.clone(), steps: Vec::new() }
    }

    pub fn step(&mut self, change: impl FnOnce(&mut T)) {
        let mut step = self.recipe.clone();
        change(&mut step);
        if step != self.recipe && !self.steps.contains(&step) {
            self.steps.push(step);
        }
    }

    /// Lowers a count, down to 1. Eight less is the same place in a byte of packed pixels, and in Adam7's pattern.
    pub fn lower(&mut self, field: impl Fn(&mut T) -> &mut usize) {
        let count = *field(&mut self.recipe);
        let mut candidates = [1, 2, count / 2, count - count / 8, count.saturating_sub(8), count.saturating_sub(1)];
        candidates.sort_unstable();
        for lower in candidates.into_iter().filter(|lower| (1..count).contains(lower)) {
            self.step(|it| *field(it) = lower);
        }
    }

    /// Tries each value that comes before the field's own in `plainest_first`, so that one bug ends at one find.
    pub fn earlier<V: Copy + PartialEq>(&mut self, field: impl Fn(&mut T) -> &mut V, plainest_first: &[V]) {
        let own = *field(&mut self.recipe);
        for &value in plainest_first.iter().take_while(|&&value| value != own) {
            self.step(|it| *field(it) = value);
        }
    }

    /// Whole bytes are plainer than packed samples, and those are plainer than a palette.
    pub fn format(&mut self, field: impl Fn(&mut T) -> &mut Format) {
        let mut formats = Format::ALL;
        formats.sort_by_key(|it| (it.is_indexed(), it.depth < 8, it.depth, it.colour));
        self.earlier(field, &formats);
    }

    /// Empties a list, or halves a long one.
    pub fn cut<I>(&mut self, field: impl Fn(&mut T) -> &mut Vec<I>) {
        let length = field(&mut self.recipe).len();
        self.step(|it| field(it).clear());
        if length > Self::FEW {
            self.step(|it| field(it).truncate(length / 2));
        }
    }

    /// Takes out one item of a list at a time. `simplify` gets the item's index, to add the steps that keep it.
    pub fn each<I>(&mut self, field: impl Fn(&mut T) -> &mut Vec<I>, simplify: impl Fn(&mut Self, usize)) {
        for index in 0..field(&mut self.recipe).len().min(Self::FEW) {
            self.step(|it| _ = field(it).remove(index));
            simplify(self, index);
        }
    }

    pub fn into_steps(self) -> Vec<T> {
        self.steps
    }
}
