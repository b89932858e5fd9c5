//! The figures in `xtask/data`, whose README credits them.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use bfsp_model::Cost;
use serde::de::DeserializeOwned;

type Figures<T> = LazyLock<BTreeMap<String, T>>;

/// The tardiness after 10 s on one thread: the peer's, then those of the two prototypes.
pub static LARGE_SHOPS: Figures<[Cost; 3]> =
    LazyLock::new(|| parse(include_str!("../../data/large-shops.csv")));

/// The optimum, and the seconds that the prototype took to prove it.
pub static PROTOTYPE_PROOFS: Figures<(Cost, f64)> =
    LazyLock::new(|| parse(include_str!("../../data/prototype-proofs.csv")));

pub static PUBLISHED_MAKESPANS: Figures<Cost> =
    LazyLock::new(|| parse(include_str!("../../data/published-makespans.csv")));

/// The least of an instance's three values in [`LARGE_SHOPS`].
pub fn best_of_three(instance: &str) -> Cost {
    LARGE_SHOPS[instance].into_iter().fold(Cost::MAX, Cost::min)
}

fn parse<T: DeserializeOwned>(text: &str) -> BTreeMap<String, T> {
    let rows = csv::Reader::from_reader(text.as_bytes()).into_deserialize();
    rows.collect::<Result<_, _>>().expect("the reference files are valid")
}

#[cfg(test)]
mod tests {
    use bfsp_bench::Recipe;

    use super::*;

    #[test]
    fn every_row_is_read_and_names_an_instance() {
        let counts = (LARGE_SHOPS.len(), PROTOTYPE_PROOFS.len(), PUBLISHED_MAKESPANS.len());
        assert_eq!(counts, (36, 87, 120));
        let names = LARGE_SHOPS.keys().chain(PROTOTYPE_PROOFS.keys());
        assert!(
            names.chain(PUBLISHED_MAKESPANS.keys()).all(|name| Recipe::from_name(name).is_ok())
        );
        assert_eq!((best_of_three("ta031-s1"), PUBLISHED_MAKESPANS["ta001"]), (860, 1374));
    }
}
