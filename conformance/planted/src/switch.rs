//! Switches belong to the thread, so that a bug is one condition at the place where the slip would be.

/// Declares an enum of switches, with a constant that lists each group of them.
macro_rules! switches {
    ($kind:ident { $($(#[$group_doc:meta])* $group:ident { $($variant:ident: $about:literal,)* })* }) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum $kind {
            $($(#[doc = $about] $variant,)*)*
        }

        thread_local! {
            static IS_ON: [std::cell::Cell<bool>; $kind::ALL.len()] =
                const { [const { std::cell::Cell::new(false) }; $kind::ALL.len()] };
        }

        impl $kind {
            pub const ALL: &[Self] = &[$($(Self::$variant,)*)*];
            $($(#[$group_doc])* pub const $group: &[Self] = &[$(Self::$variant,)*];)*

            /// Switches all others off.
            pub(crate) fn switch_on(wanted: &[Self]) {
                IS_ON.with(|is_on| Self::ALL.iter().for_each(|&it| is_on[it as usize].set(wanted.contains(&it))));
            }

            #[inline(always)]
            pub(crate) fn on(self) -> bool {
                IS_ON.with(|is_on| is_on[self as usize].get())
            }

            /// The first of a group that is on, for a step that chooses among many.
            pub(crate) fn among(group: &[Self]) -> Option<Self> {
                group.iter().copied().find(|switch| switch.on())
            }
        }
    };
}
pub(crate) use switches;
