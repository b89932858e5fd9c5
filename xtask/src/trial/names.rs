//! The names of instances: how to list them, and what a name tells.
//!
//! `ta031` is one of Taillard's shops, and `n50m5r2` is the second generated shop of 50 jobs and 5
//! machines. `-s3` adds the due dates of scenario 3. Each `+SHAPE` after that changes the shop, as
//! in `ta031-s3+weights+buffers1`.

use std::ops::RangeInclusive;

use bfsp_bench::Scenario;

/// Stands for the file that `--file` names.
pub const FILE: &str = "FILE";

/// How the names of Ruiz's instances begin, which are the files in `--setups`.
pub const SETUPS: &str = "sdst";

/// How the names of Vallada's instances begin, which are the files in `--tardiness`.
pub const TARDINESS: &str = "I_";

/// How the names of the hybrid flow shops begin, which are the files in `--hybrid`.
pub const HYBRID: &str = "hybrid_";

/// What [`shape`] calls a shop without a shape.
pub const PLAIN: &str = "plain";

/// The replicates that nothing is tuned on.
pub const HELD_OUT: RangeInclusive<u32> = 901..=905;

/// Held-out shops of 60 to 200 jobs in the shape `plant`, which replaces the scenario's due dates.
pub fn plants() -> Vec<String> {
    let plants = |jobs| HELD_OUT.map(move |number| format!("n{jobs}m6r{number}-s1+plant"));
    [60, 100, 200].into_iter().flat_map(plants).collect()
}

pub fn taillard(numbers: impl Iterator<Item = u32>) -> Vec<String> {
    numbers.map(|number| format!("ta{number:03}")).collect()
}

/// The given replicates of each size, in every scenario.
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

/// The instance's name, and its shapes if it has any.
pub fn split(name: &str) -> (&str, Option<&str>) {
    name.split_once('+').map_or((name, None), |(name, shape)| (name, Some(shape)))
}

/// The name's shapes, as `--shapes` and the tables spell them. Ruiz's instances bring their own
/// changeovers, so they are `setups` whatever their name adds.
pub fn shape(name: &str) -> &str {
    if name.starts_with(SETUPS) { "setups" } else { split(name).1.unwrap_or(PLAIN) }
}

pub fn scenario(name: &str) -> Option<Scenario> {
    Scenario::new(split(name).0.rsplit_once("-s")?.1.parse().ok()?).ok()
}

/// The numbers in a name, which sort it better than its letters do.
pub fn numbers(name: &str) -> Vec<u64> {
    name.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

/// The shop's place among those of its size, from 1: `ta031` and `n50m5r901` are both the first.
pub fn replicate(name: &str) -> Option<u64> {
    match numbers(split(name).0)[..] {
        [number, ..] if name.starts_with("ta") => Some((number + 9) % 10 + 1),
        [_, _, replicate, ..] if name.starts_with('n') => Some(replicate % 100),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_tells_its_replicate_scenario_and_shape() {
        let names = ["ta031-s2+pairs", "ta120", "n50m5r901-s1", "n12m5r20-s4"];
        assert_eq!(names.map(replicate), [1, 10, 1, 20].map(Some));
        let scenarios = names.map(|name| scenario(name).map(Scenario::number));
        assert_eq!(scenarios, [Some(2), None, Some(1), Some(4)]);
        let names = ["ta120", "ta001-s1+pairs+unlimited", "sdst10_ta001.txt+unlimited"];
        assert_eq!(names.map(shape), ["plain", "pairs+unlimited", "setups"]);
    }
}
