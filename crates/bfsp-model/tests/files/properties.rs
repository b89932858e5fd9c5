//! Seeded properties of all readers and writers.

use std::io::{Cursor, Read};

use bfsp_model::files::{Document, Format, TimeUnit};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::support::*;
use crate::workbooks::{ODS, XLS, zipped};

const WRITTEN: [Format; 4] = [Format::Csv, Format::Xlsx, Format::Json, Format::Reldue];

const TABLE: &str = "Machine,a,b,Total\nCut,5,2,7\nWeld,3,6,9\nDue,12,10,\n";

const SPLINTERS: [&[u8]; 22] = [
    b"",
    b"\n",
    b"\r",
    b",",
    b";",
    b"\t",
    b" ",
    b"\"",
    b"-",
    b":",
    b".",
    b"0",
    b"(",
    b"\0",
    b"\xff",
    b"\xc3\xa9",
    b"9223372036854775807",
    b"-9223372036854775808",
    b"1e300",
    b"99999",
    b"Total",
    b"9999-12-31",
];

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

/// Each replaces a few bytes somewhere by a splinter.
type Mutations = Vec<(Index, usize, &'static [u8])>;

fn mutations() -> impl Strategy<Value = Mutations> {
    vec((any::<Index>(), prop_oneof![0..3_usize, 0..40_usize], select(&SPLINTERS[..])), 1..5)
}

fn mutated(file: &[u8], mutations: &Mutations) -> Vec<u8> {
    let mut bytes = file.to_vec();
    for (place, length, splinter) in mutations {
        let start = place.index(bytes.len() + 1);
        bytes.splice(start..bytes.len().min(start + length), splinter.iter().copied());
    }
    bytes
}

/// Any file gives a shop or a message of one line.
fn read_or_refuse(bytes: &[u8]) {
    for options in [options(), options().start("2026-03-02").unit(TimeUnit::Hours)] {
        let line = match options.read_bytes(bytes, "shop") {
            Ok(document) => document.summary().to_owned() + &document.notices().concat(),
            Err(error) => error.to_string(),
        };
        assert!(!line.is_empty() && !line.contains(char::is_control), "{line:?}");
    }
}

/// A shop as JSON, with every number a multiple of `step`.
fn shops(name: &'static str, steps: &'static [f64]) -> impl Strategy<Value = Document> {
    let machines = proptest::collection::btree_set(name, 1..4);
    let units = [
        "",
        r#""unit": "hours","#,
        r#""unit": "minutes", "clock": true, "start": "2026-03-02 06:00","#,
    ];
    let job = (
        vec(0..2000, 3),
        proptest::option::of(-2000..-1),
        any::<bool>(),
        0..4,
        prop_oneof![Just(0), 0..500],
    );
    let jobs = proptest::collection::btree_map(name, job, 1..7);
    (machines, jobs, select(steps), select(units.to_vec())).prop_map(
        |(machines, jobs, step, units)| {
            let number = |count: i32| f64::from(count) * step;
            let jobs = jobs.iter().map(|(name, (times, due, is_past, weight, release))| {
            serde_json::json!({
                "name": name,
                "times": times[..machines.len()].iter().copied().map(number).collect::<Vec<_>>(),
                "due": due.map(|due| number(if *is_past { due } else { -due })),
                "weight": number(*weight),
                "release": number(*release),
            })
        });
            let (jobs, machines) =
                (serde_json::json!(jobs.collect::<Vec<_>>()), serde_json::json!(machines));
            read(format!(r#"{{{units} "machines": {machines}, "jobs": {jobs}}}"#))
        },
    )
}

fn assert_same(original: &Document, bytes: Vec<u8>) {
    let copy = read(bytes);
    assert_eq!(copy.instance(), original.instance());
    assert_eq!(outline(&copy), outline(original));
    assert_eq!(copy.units().start(), original.units().start());
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn no_workbook_reader_panics(mutations in mutations(), part in any::<Index>()) {
        let xlsx = read(TABLE).to_bytes(Format::Xlsx).unwrap();
        let mut xls = XLS.to_vec();
        for (place, byte, _) in &mutations {
            *place.get_mut(&mut xls) = *byte as u8;
        }
        read_or_refuse(&xls);
        for file in [&xlsx[..], ODS] {
            read_or_refuse(&mutated(file, &mutations));
            // Checksums stop most damage to an archive, so damage what is inside as well.
            let mut archive = zip::ZipArchive::new(Cursor::new(file)).unwrap();
            let parts = (0..archive.len()).map(|index| {
                let count = archive.len();
                let mut entry = archive.by_index(index).unwrap();
                let name = entry.name().unwrap().to_string();
                let mut bytes = Vec::new();
                entry.read_to_end(&mut bytes).unwrap();
                let is_hit = index == part.index(count) || name.ends_with("sheet1.xml") || name == "content.xml";
                (name, if is_hit { mutated(&bytes, &mutations) } else { bytes })
            });
            read_or_refuse(&zipped(parts));
        }
    }

    #[test]
    fn whole_numbers_survive_every_format(shop in shops("[A-Z][0-9]{1,3}|[=+@é][a-z,;\"]{1,5}|[0-9]{1,4}", &[1.0])) {
        for format in WRITTEN {
            assert_same(&shop, shop.to_bytes(format).unwrap());
        }
    }

    #[test]
    fn fractions_survive_tables_and_json(shop in shops("[A-Z][0-9]{1,3}", &[0.1, 0.125, 0.001, 1.0 / 3.0])) {
        for format in &WRITTEN[..3] {
            assert_same(&shop, shop.to_bytes(*format).unwrap());
        }
    }

    #[test]
    fn awkward_names_survive_or_are_refused(shop in shops("total|due|job|M1|qty|a \\(h\\)|[ -~\n]{1,6}", &[1.0])) {
        assert_same(&shop, shop.to_bytes(Format::Json).unwrap());
        for bytes in WRITTEN.iter().filter_map(|&format| shop.to_bytes(format).ok()) {
            assert_same(&shop, bytes);
        }
    }
}
