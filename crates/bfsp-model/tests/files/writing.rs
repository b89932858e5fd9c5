use bfsp_model::files::{Document, Format};
use bfsp_model::{Instance, Job};

use crate::support::*;

fn text(document: &Document, format: Format) -> String {
    String::from_utf8(document.to_bytes(format).unwrap()).unwrap()
}

#[test]
fn the_native_table_is_written_as_it_is_read() {
    let tables = [
        "job,M1,M2,M3,due\nJ1,5,3,4,12\n",
        "job,Cut,due,weight,release\n\"a, b\",1.5,,0.5,0\nc,2,-3,1,4\n",
        "job,Cut [h],due [h from 2026-03-02 06:00]\na,1.5,8\n",
        "job,Cut,due [min]\na,1:30,26:00\n",
        "job,machine:due,machine:Total\na,1,2\n",
    ];
    for table in tables {
        assert_eq!(text(&read(table), Format::Csv), table);
    }
}

#[test]
fn names_never_become_formulas() {
    let jobs = ["=1+1", "+A1", "-x", "@SUM(1)", "'=quoted"].map(|name| Job::new(name, [1]));
    let document = Document::new("shop", Instance::builder(["=M"]).jobs(jobs).build().unwrap());
    let csv = text(&document, Format::Csv);
    assert_eq!(csv, "job,'=M\n'=1+1,1\n'+A1,1\n'-x,1\n'@SUM(1),1\n''=quoted,1\n");
    reads(csv, &outline(&document));
    // A formula would read back as its stored value, 0.
    reads(document.to_bytes(Format::Xlsx).unwrap(), &outline(&document));
}

#[test]
fn reldue_keeps_names_in_a_last_comment() {
    let sample = include_str!("../samples/labels-v1.txt");
    assert_eq!(text(&reads(sample, SHOP), Format::Reldue), sample);
    let plain = read("job,M1,M2,due\nJ1,5,3,12\n");
    assert_eq!(text(&plain, Format::Reldue), "1 2\n0 5 1 3\nReldue\n-1 12 -1 1\n");
}

#[test]
fn what_a_format_cannot_hold_is_refused() {
    let refusal = |document: Document, format| document.to_bytes(format).unwrap_err().to_string();
    assert!(refusal(read("job,M1\na,1.5\n"), Format::Reldue).contains("no decimals"));
    assert!(refusal(read("job,M1,due\na,1,-1\n"), Format::Reldue).contains("-1"));
    assert!(refusal(read("job,M1\na,1\n"), Format::Ods).contains("only csv"));
    let padded = read(r#"{"jobs": [{"name": " a ", "times": [1]}]}"#);
    assert!(refusal(padded, Format::Csv).contains("job \" a \""));
}

#[test]
fn csv_has_a_byte_order_mark_only_if_excel_needs_one() {
    assert_eq!(text(&read("job,Cut\nTür,1\n"), Format::Csv), "\u{feff}job,Cut\nTür,1\n");
    assert_eq!(text(&read("job,Cut\ndoor,1\n"), Format::Csv), "job,Cut\ndoor,1\n");
}

#[test]
fn no_part_of_a_name_is_a_formula_under_another_delimiter() {
    let names = ["x;=1+1;", "y\t@A1", "z;\"-2", "a|'+1", "b\n=3", "c;d"];
    let jobs = names.map(|name| Job::new(name, [1]));
    let document = Document::new("shop", Instance::builder(["M;=1"]).jobs(jobs).build().unwrap());
    let csv = text(&document, Format::Csv);
    assert!(csv.starts_with("job,\"M;'=1\"\n\"x;'=1+1;\",1\n") && csv.ends_with("\n\"c;d\",1\n"));
    for cell in csv.split([';', '\t', '|', '\n']) {
        assert!(!cell.trim_start_matches('"').starts_with(['=', '+', '-', '@']), "{cell}");
    }
    reads(csv, &outline(&document));
}
