//! Options from a workbook's sheet Settings, or from a file.

use bfsp_model::files::{ReadOptions, TimeUnit};
use rust_xlsxwriter::Workbook;

use crate::support::*;

const ORDERS: &str = "job,Qty,Cut,Weld,Zone,Bins,due\nframe,2,5,3,1,2,12\ndoor,1,2,6,4,1,10";
const DOUBLED: &str = "Cut Weld | frame 10 6 due 12 | door 2 6 due 10";

/// Cells are parted by commas in the orders, and by bars in the settings.
fn workbook(settings: &str) -> Vec<u8> {
    let mut book = Workbook::new();
    for (name, table, sign) in [("Settings", settings, '|'), ("Orders", ORDERS, ',')] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_row_matrix(0, 0, table.lines().map(|line| line.split(sign))).unwrap();
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn a_sheet_gives_options_however_their_names_are_written() {
    let sheets = [
        "Setting|Value\nper-unit|yes\nunit|minutes\nignore-columns|Zone, Bins",
        "Plan for week 10\n\n|Per unit:|TRUE|as in the ERP\n|Time unit|min\n|Start\n|Ignore column|Zone\n|ignore_columns|Bins",
        "--per-unit\n--unit|minutes\n--machine-columns|Cut,Weld\nsheet|Orders",
        "per-unit||yes\nunit||minutes\nmachines||Cut,Weld",
        "Name|Meaning|Value\nper-unit|multiply|yes\nunit|of times|minutes\nmachines|the line|Cut,Weld",
        "Per unit|Unit|Machines\nx|minutes|Cut,Weld",
    ];
    for sheet in sheets {
        let document = reads(workbook(sheet), DOUBLED);
        assert_eq!(document.units().unit(), Some(TimeUnit::Minutes));
        is_sure(&document);
        tells(&document, "sheet \"Settings\": per-unit");
    }
}

#[test]
fn an_option_wins_over_the_sheet_and_what_is_left_out_adds_up() {
    let book = workbook("per-unit|yes\nunit|minutes\nignore-columns|Zone");
    let given = options().per_unit(false).unit(TimeUnit::Hours).ignore_columns(["Bins", "Zone"]);
    assert_eq!(reads_with(given, &book, SHOP).units().unit(), Some(TimeUnit::Hours));
    reads_with(options().ignore_columns(["Bins"]), &book, DOUBLED);
    assert_eq!(
        read_with(options().ignore_sheets(["Settings"]), &book).instance().machine_count(),
        4
    );
}

#[test]
fn a_bad_setting_is_refused_and_an_unknown_one_is_a_doubt() {
    let with = |row: &str| workbook(&format!("machines|Cut,Weld\n{row}"));
    for (row, cause) in [
        ("unit|fortnights", "\"fortnights\" is no value for unit"),
        ("per-unit|maybe", "give yes or no"),
        ("header-row|-1", "give a whole number"),
        ("shifts|/etc/shifts.csv", "lies in no folder"),
    ] {
        refuses(with(row), &["sheet \"Settings\"", "row 2, column B", cause, "::ignore_sheets"]);
    }
    refuses(with("unit|h\nUnit|min"), &["row 3", "a second time"]);
    warns(&reads(with("Objektive|makespan"), SHOP), &["row 2", "though objective is one"]);
    warns(&reads(with("checkpoint|a.bin"), SHOP), &["belongs to one run"]);
    refuses(with("strict|yes\ncolour|red"), &["in doubt", "\"colour\" is no setting"]);
}

#[test]
fn a_sheet_of_that_name_for_something_else_changes_nothing() {
    let given = || options().machine_columns(["Cut", "Weld"]);
    is_sure(&reads_with(given(), workbook("Company|Miller\nVAT|19"), SHOP));
    let document = reads_with(given(), workbook("Company|Miller\nVAT|19\nUnit|pcs"), SHOP);
    warns(&document, &["few of its rows are settings", "unit"]);
}

#[test]
fn paths_count_from_the_folder_of_the_settings() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        folder.path().join(name)
    };
    write("repairs.csv", b"machine,from,to\nCut,1,2");
    let book = write("orders.xlsx", &workbook("machines|Cut,Weld\ndowntime|repairs.csv"));
    assert_eq!(options().read_path(&book).unwrap().instance().downtime().len(), 1);
    let commas = write("a.csv", b"machines,\"Cut,Weld\"\ndowntime,repairs.csv");
    let semicolons = write("b.csv", b"Setting;Value\r\nmachines;Cut,Weld\r\ndowntime;repairs.csv");
    for settings in [book, commas, semicolons] {
        let document = reads_with(ReadOptions::new().settings(settings), ORDERS, SHOP);
        assert_eq!(document.instance().downtime().len(), 1);
    }
    let error =
        options().settings(write("c.csv", ORDERS.as_bytes())).read_bytes(ORDERS.as_bytes(), "");
    assert!(error.unwrap_err().to_string().contains("c.csv: no row is a setting"));
}
