//! Switches are global, so that a fault is one condition at the place where the slip would be.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::Result;

pub struct Switch {
    pub variant: &'static str,
    pub about: &'static str,
    pub state: AtomicBool,
}

impl Switch {
    /// The variant in kebab case.
    fn name(&self) -> String {
        let mut name = String::new();
        for letter in self.variant.chars() {
            if letter.is_ascii_uppercase() && !name.is_empty() {
                name.push('-');
            }
            name.push(letter.to_ascii_lowercase());
        }
        name
    }
}

/// Declares an enum of switches, with `ALL` and `on`.
macro_rules! switches {
    ($kind:ident in $table:ident { $($variant:ident: $about:literal,)* }) => {
        #[derive(Clone, Copy)]
        pub enum $kind {
            $(#[doc = $about] $variant,)*
        }

        static $table: [$crate::switch::Switch; [$($about),*].len()] = [$($crate::switch::Switch {
            variant: stringify!($variant),
            about: $about,
            state: std::sync::atomic::AtomicBool::new(false),
        },)*];

        impl $kind {
            pub const ALL: &[$crate::switch::Switch] = &$table;

            pub fn on(self) -> bool {
                $table[self as usize].state.load(std::sync::atomic::Ordering::Relaxed)
            }
        }
    };
}
pub(crate) use switches;

pub fn turn_on(names: &[String], faults: &[Switch], liberties: &[Switch]) -> Result<()> {
    for name in names {
        let switch = faults.iter().chain(liberties).find(|switch| switch.name() == *name);
        switch.ok_or(format!("this role has no switch {name}"))?.state.store(true, Ordering::Relaxed);
    }
    Ok(())
}

pub fn list(role: &str, kind: &str, switches: &[Switch]) {
    for switch in switches {
        println!("{role}\t{kind}\t{}\t{}", switch.name(), switch.about);
    }
}
