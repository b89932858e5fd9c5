//! `generate`, `convert` and `sample`.

use crate::support::{Desk, SHOP, assert_contains};

#[test]
fn generate_writes_the_native_table() {
    let desk = Desk::new();
    let named = desk.run("generate ta001-s2").stdout;
    assert!(named.starts_with("job,M1,M2,M3,M4,M5,due\nJ1,54,79,16,66,58,"), "{named}");
    let drawn = desk.run("generate --jobs 20 --machines 5 --seed 873654221 --scenario 2");
    assert_eq!(drawn.stdout, named);
    assert_eq!(drawn.stderr, "");
}

#[test]
fn generate_refuses_what_is_no_shop() {
    let desk = Desk::new();
    desk.refuses("generate", &["NAME"]);
    desk.refuses("generate --jobs 5", &["--machines"]);
    desk.refuses("generate --jobs 0 --machines 2", &["job"]);
    desk.refuses("generate --jobs 9999999999 --machines 2", &["100"]);
    desk.refuses("generate shop.csv", &["ta001-s2"]);
}

#[test]
fn convert_goes_there_and_back() {
    let desk = Desk::new();
    for file in ["copy.csv", "copy.xlsx", "copy.json"] {
        desk.run(&format!("convert shop.csv -o {file}"));
        assert_eq!(desk.run(&format!("convert {file} -o -")).stdout, SHOP, "{file}");
    }
    desk.run("convert n6m3r1-s2 -o reldue.txt");
    assert_contains(&desk.read("reldue.txt"), &["Reldue"]);
    assert_eq!(desk.run("convert reldue.txt -o -").stdout, desk.run("generate n6m3r1-s2").stdout);
}

#[test]
fn convert_refuses_rather_than_drop_data() {
    let desk = Desk::new().with("halves.csv", "job,M1,due\nJ1,1.5,2\n");
    desk.refuses("convert halves.csv -o halves.txt", &["1.5"]);
    desk.refuses("convert shop.csv -o shop.html", &[".xlsx"]);
    assert_eq!(desk.files(), ["halves.csv", "shop.csv"]);
}

#[test]
fn the_sample_solves_without_flags_in_both_forms() {
    let desk = Desk::new();
    desk.run("sample");
    desk.run("sample orders.csv");
    let (workbook, table) = (desk.json("solve orders.xlsx"), desk.json("solve orders.csv"));
    assert_eq!(workbook["status"], "optimal");
    assert_eq!(workbook["start_date"], "2026-03-02T06:00:00");
    assert_eq!(workbook["schedule"], table["schedule"]);
}
