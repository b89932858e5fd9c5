//! Lists of instance names.

use std::ops::RangeInclusive;

use bfsp_bench::Scenario;

/// Stands for the file that `--file` names.
pub const FILE: &str = "FILE";

/// The names of the files in `--setups` and in `--tardiness` begin like this.
pub const SETUPS: &str = "sdst";
pub const TARDINESS: &str = "I_";

pub fn taillard(numbers: impl Iterator<Item = u32>) -> Vec<String> {
    numbers.map(|number| format!("ta{number:03}")).collect()
}

/// These replicates of each size, in every scenario.
pub fn generated(
    sizes: impl IntoIterator<Item = (usize, usize)>,
    replicates: RangeInclusive<u32>,
) -> Vec<String> {
    let shops = sizes.into_iter().flat_map(|(jobs, machines)| {
        replicates.clone().map(move |number| format!("n{jobs}m{machines}r{number}"))
    });
    dated(shops)
}

/// Each shop in every scenario.
pub fn dated(shops: impl IntoIterator<Item = String>) -> Vec<String> {
    let scenarios = |shop| Scenario::ALL.map(|scenario| format!("{shop}-s{scenario}"));
    shops.into_iter().flat_map(scenarios).collect()
}

pub fn shaped(names: Vec<String>, shape: &str) -> Vec<String> {
    names.iter().map(|name| format!("{name}+{shape}")).collect()
}

/// The names in a text, between its spaces.
pub fn listed(names: &str) -> Vec<String> {
    names.split(' ').map(str::to_owned).collect()
}
