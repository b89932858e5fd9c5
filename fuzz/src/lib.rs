//! A fuzz target for each parser that this project wrote.
//!
//! Whatever the bytes, a parser must not panic or take more than [`MEMORY_LIMIT`]. It must give an
//! error of one line, or else something that can be stored and read back the same.

mod boards;
mod cells;
mod checkpoints;
mod plans;
mod reading;
mod settings;
mod side_tables;
mod texts;
mod workbooks;

use std::alloc::System;

use cap::Cap;

/// The most memory that one input may take, in bytes. The largest grid that a short ods file may
/// stand for takes about half of it.
pub const MEMORY_LIMIT: usize = 1 << 30;

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, MEMORY_LIMIT);

/// Every target.
pub const TARGETS: [Target; 13] = [
    texts::TABLES,
    texts::LAYOUTS,
    texts::JSON,
    cells::NUMBERS,
    cells::DATES,
    workbooks::ODS,
    workbooks::FORMATS,
    side_tables::SIDE_TABLES,
    settings::SETTINGS,
    settings::SETTINGS_SHEET,
    checkpoints::CHECKPOINTS,
    plans::PLANS,
    boards::BOARDS,
];

/// One parser. An input is a byte that picks a variant, such as a set of options, and then a file.
#[derive(Clone, Copy)]
pub struct Target {
    /// The target's name for `fuzz/run`.
    pub name: &'static str,
    variants: u8,
    /// Files to start from, for a variant.
    files: fn(u8) -> Vec<Vec<u8>>,
    /// Panics at a fault, and otherwise says whether the file was accepted.
    check: fn(u8, &[u8]) -> bool,
}

impl Target {
    /// The target of this name.
    ///
    /// # Panics
    /// If there is none.
    pub fn named(name: &str) -> Self {
        let target = TARGETS.into_iter().find(|target| target.name == name);
        target.unwrap_or_else(|| panic!("the targets are {:?}", TARGETS.map(|it| it.name)))
    }

    /// Inputs to start from.
    pub fn seeds(&self) -> Vec<Vec<u8>> {
        let inputs = |variant| {
            (self.files)(variant).into_iter().map(move |file| [vec![variant], file].concat())
        };
        (0..self.variants).flat_map(inputs).collect()
    }

    /// Whether the parser accepts the input.
    ///
    /// # Panics
    /// At a fault of the parser.
    pub fn check(&self, input: &[u8]) -> bool {
        input.split_first().is_some_and(|(first, file)| (self.check)(first % self.variants, file))
    }
}
