use super::*;
use crate::workbooks::{sheet, xlsx};

const ORDERS: &str =
    "Start,2026-03-02 06:00\njob,Cut [h],Weld [h],Paint [h],family\na,1,2,3,red\nb,4,5,6,white";

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    xlsx(sheets.iter().map(|(name, table)| sheet(name, table)).chain([sheet("Orders", ORDERS)]))
}

#[test]
fn a_workbook_holds_the_whole_line_in_each_format() {
    let line = "buffer 0, buffer 2, red>white 0.5, white>red 1, open 0.5-18, \
                Cut closed 26-28.5, closed 42-66, frozen b";
    let samples: [&[u8]; 2] =
        [include_bytes!("../../samples/line.xls"), include_bytes!("../../samples/line.ods")];
    let written = workbook(&[
        ("changeovers", "from,red,white\nred,,0.5\nwhite,1,"),
        ("SHIFTS", "days,from,to\nMon,06:30,24:00"),
        ("Downtime", "machine,from,to\nCut,2026-03-03 08:00,2026-03-03 10:30\n,2026-03-04"),
        ("Buffers", "after,places\nWeld,2"),
        ("Frozen", "Frozen jobs\nJob\nb"),
    ]);
    for file in samples.into_iter().chain([&written[..]]) {
        for options in [options(), options().sheet("Orders")] {
            let document = reads_with(options, file, "Cut Weld Paint | a 1 2 3 | b 4 5 6");
            assert_eq!(line_outline(&document), line);
            assert!(!document.summary().contains("ignored sheet"), "{}", document.summary());
        }
        let document = beside(options().start(START), JOBS, SHIFTS, file).unwrap();
        assert_eq!(line_outline(&document), "open 0.5-18");
    }
}

#[test]
fn buffers_are_given_by_their_neighbours() {
    let tables = [
        "After machine,Buffer size\nCut,1\nWeld,unlimited\nPaint,",
        "before,places\nweld,1\nPaint,∞",
        "from,to,capacity\nWeld,Paint,inf\nCut,Weld,1",
        "machine,places\n,1\nWeld,unlimited",
        "places\n1\nunlimited",
    ];
    for table in tables {
        assert_eq!(
            line_outline(&read(workbook(&[("Buffers", table)]))),
            "buffer 1, buffer unlimited"
        );
    }
    let refuses = |table, parts| refuses(workbook(&[("Buffers", table)]), parts);
    refuses("after,places\nPaint,1", &["sheet \"Buffers\", row 2, column A", "no gap after"]);
    refuses("after,places\nCut,1.5", &["row 2, column B", "\"1.5\""]);
    refuses("after,places\nCut,1\ncut,2", &["row 3, column B", "contradicts row 2"]);
    refuses("from,to,places\nCut,Paint,1", &["row 2", "not neighbours"]);
    refuses("places\n1\n2\n3", &["sheet \"Buffers\"", "3 are given"]);
}

#[test]
fn frozen_jobs_keep_their_order() {
    let frozen = |table| workbook(&[("Frozen", table)]);
    assert_eq!(line_outline(&read(frozen("position,order\n2,a\n1,b"))), "frozen b, frozen a");
    refuses(frozen("job\na\n\nz"), &["sheet \"Frozen\", row 4, column A", "\"z\""]);
    refuses(frozen("job\na\nb\na"), &["row 4, column A", "twice"]);
}

#[test]
fn an_option_wins_over_a_sheet() {
    let file = workbook(&[("Buffers", "after,places\nOven,2")]);
    refuses(&file, &["\"Oven\"", "ignore_sheets([\"Buffers\"])"]);
    let document = read_with(options().buffers(["1"]), &file);
    assert_eq!(line_outline(&document), "buffer 1, buffer 1");
    tells(&document, "not used: sheet \"Buffers\"; ReadOptions::buffers wins");
    tells(&read_with(options().ignore_sheets(["buffers"]), &file), "sheet \"Buffers\"");
    refuses_with(options().ignore_sheets(["Bufers"]), &file, &["no sheet \"Bufers\""]);
}

#[test]
fn a_sheet_with_such_a_name_and_other_contents_has_no_effect() {
    let sheets = [
        ("Shifts", "Team,Lead\nearly,north"),
        ("Shifts", "Employee,Day,From,To\nE17,Mon,06:00,14:00"),
        ("Changeovers", "Date,From,To,Minutes\n2026-02-03,red,white,35"),
        ("Downtime", "Date,Machine,Minutes lost\n2026-02-03,Cut,35"),
        ("Buffers", "Solution,pH\nacetate,4.7"),
        ("Shifts", "Order,Start,End\n4711,2026-02-03 06:00,2026-02-03 09:00"),
    ];
    let orders = "job,Cut,Weld,family,due\nframe,5,3,red,12\ndoor,2,6,white,10";
    for (name, table) in sheets {
        let document = reads(xlsx([sheet(name, table), sheet("Orders", orders)]), SHOP);
        assert_eq!((line_outline(&document).as_str(), document.instance().family(0)), ("", None));
        tells(&document, &format!("sheet \"{name}\" gives no "));
    }
    for name in ["Frozen", "Shifts", "Changeovers"] {
        let jobs = sheet(name, "job,Cut,Weld,due\nframe,5,3,12\ndoor,2,6,10");
        let document = reads(xlsx([sheet("Notes", "Week 10"), jobs]), SHOP);
        assert!(!document.notices().concat().contains("gives no"), "{:?}", document.notices());
    }
    let mut hidden = sheet("Buffers", "places\n1");
    hidden.set_hidden(true);
    let document = read(xlsx([sheet("Orders", ORDERS), hidden]));
    assert!(!document.instance().has_buffers());
    tells(&document, "is hidden");
}
