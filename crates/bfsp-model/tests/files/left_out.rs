//! Columns and rows that have no use in the plan: harmless ones, and doubts.

use crate::support::*;

fn with_column(header: &str, [first, second]: [&str; 2]) -> String {
    format!("job,Cut,Weld,due,{header}\nframe,5,3,12,{first}\ndoor,2,6,10,{second}")
}

fn operations_with(header: &str, cells: [&str; 4]) -> String {
    let rows = ["frame,Cut,5,12", "frame,Weld,3,12", "door,Cut,2,10", "door,Weld,6,10"];
    let rows: String =
        rows.iter().zip(cells).map(|(row, cell)| format!("\n{row},{cell}")).collect();
    format!("job,Machine,Time,due,{header}{rows}")
}

#[test]
fn a_column_that_may_change_the_plan_is_a_doubt_until_it_is_left_out_by_name() {
    let of_jobs = [
        ("Max wait [min]", ["30", "60"], "a limit"),
        ("Shelf life [h]", ["3", "6"], "a limit"),
        ("Setup", ["3", "6"], "setup times"),
        ("Efficiency %", ["80", "95"], "longer or shorter"),
        ("Priority", ["High", "Low"], "::priority_weights([\"High=N\", \"Low=N\"])"),
        ("Rush", ["yes", ""], "urgent"),
        ("Status", ["Open", "Cancelled"], "\"Cancelled\""),
        ("On hold", ["no", "yes"], "hold some rows back"),
        ("Material ready", ["no", "yes"], "hold some rows back"),
        ("Depends on", ["", "frame"], "head it \"after\""),
        ("Material arrives", ["2026-01-05", "2026-01-09"], "::release_column"),
        ("Lead forming [min]", ["3", "6"], "::machine_columns"),
        ("Line", ["North", "South"], "different machines or lines"),
    ];
    let of_operations = [
        ("Queue time [h]", ["1", "0", "2", "0"], "does not count"),
        ("Move", ["1", "0", "2", "0"], "does not count"),
        ("Labour time [min]", ["1", "3", "2", "4"], "does not count"),
        ("No. of machines", ["1", "2", "1", "2"], "longer or shorter"),
        ("Zuschlag", ["1", "3", "2", "4"], "about the operations"),
        ("Alternative machine", ["Laser", "", "Laser", ""], "a choice of machines"),
        ("Active", ["yes", "no", "yes", "yes"], "hold some rows back"),
    ];
    let of_jobs = of_jobs.map(|(header, cells, doubt)| (header, with_column(header, cells), doubt));
    let of_operations =
        of_operations.map(|(header, cells, doubt)| (header, operations_with(header, cells), doubt));
    for (header, table, doubt) in of_jobs.into_iter().chain(of_operations) {
        warns(
            &reads(&table, SHOP),
            &[&format!("{header:?} is left out"), doubt, "::ignore_columns"],
        );
        is_sure(&reads_with(options().ignore_columns([header]), &table, SHOP));
        is_sure(&reads(table.replacen(header, &format!("info: {header}"), 1), SHOP));
    }
}

#[test]
fn a_column_that_changes_nothing_gets_no_warning() {
    let of_jobs = [
        ("Customer", ["Miller", "Smith"]),
        ("Customer no", ["1041", "2200"]),
        ("Price per unit", ["4.5", "9"]),
        ("Weight (kg)", ["4.5", "9"]),
        ("Order date", ["2026-01-05", "2026-01-09"]),
        ("Total time [min]", ["8", "8"]),
        ("Lead time [d]", ["3", "5"]),
        ("Setup", ["0", "0"]),
        ("Setup cost", ["30", "50"]),
        ("Setup group", ["A", "B"]),
        ("Efficiency %", ["100", "100"]),
        ("Priority", ["Normal", "Normal"]),
        ("Status", ["Open", "Released"]),
        ("Finish", ["Raw", "Finished"]),
        ("On hold", ["no", "no"]),
        ("Line", ["North", "North"]),
        ("Unit", ["pcs", "m"]),
        ("Size", ["S", "M"]),
        ("Type", ["Standard", "Fixed"]),
    ];
    for (header, cells) in of_jobs {
        is_sure(&reads(with_column(header, cells), SHOP));
    }
    let of_operations = [
        ("Description", ["Saw", "Join", "Saw", "Join"]),
        ("Hour rate", ["40", "55", "40", "55"]),
        ("Operating cost", ["4", "5", "6", "7"]),
        ("Tool no", ["4", "5", "6", "7"]),
        ("Queue time", ["0", "0", "0", "0"]),
        ("Actual time", ["6", "3", "2", "7"]),
        ("Zone", ["4", "4", "6", "6"]),
        ("Kostenstelle", ["4100", "4200", "4100", "4200"]),
    ];
    for (header, cells) in of_operations {
        is_sure(&reads(operations_with(header, cells), SHOP));
    }
}

#[test]
fn priorities_count_once_their_words_have_weights() {
    let weighing = |entries: &[&str]| options().priority_weights(entries.iter().copied());
    let (table, shop) = (
        with_column("Priority", ["HIGH", "very low"]),
        SHOP.replace("12", "12 weight 3") + " weight 0.5",
    );
    let entries = ["High=3", "Normal=2", "Very low = 0.5"];
    is_sure(&reads_with(weighing(&entries), &table, &shop));
    is_sure(&reads_with(weighing(&["1=3", "2=0.5"]), with_column("Prio", ["1", "2"]), &shop));
    is_sure(&reads_with(
        weighing(&["yes=3", "no=0.5"]).weight_column("Rush"),
        with_column("Rush", ["yes", "no"]),
        &shop,
    ));
    refuses_with(weighing(&["High=3"]), &table, &["line 3", "\"very low\" has no weight"]);
    refuses_with(options().weight_column("Priority"), &table, &["line 2", "::priority_weights"]);
    refuses_with(weighing(&entries), "job,Cut\na,1", &["no column holds priorities"]);
    for entry in ["High", "High=", "=3", "High=-1", "High=much"] {
        refuses_with(weighing(&[entry]), &table, &[entry, "such as High=3"]);
    }
    refuses_with(weighing(&["High=3", "high=2"]), &table, &["a second weight"]);
}

#[test]
fn a_row_that_may_be_something_else_is_a_doubt() {
    let table = "job,Cut,Weld,due\nframe,5,3,12\ndoor,2,6,10\n";
    warns(&reads(format!("{table}\nSetup,10,20"), SHOP), &["line 5 is left out", "\"Setup\""]);
    is_sure(&reads(format!("{table}\nHourly rate,10,20"), SHOP));
    warns(&read(format!("{table}Capacity,480,480")), &["line 4 is taken as a job"]);
    let numbered = "job,Cut,Weld,due\nJ1,5,3,12\nJ2,2,6,10\nJ3,1,1,9\n";
    warns(&read(format!("{numbered}Operators,2,1")), &["line 5 is taken as a job"]);
    is_sure(&read(format!("{numbered}J4,2,1")));
    warns(&reads(format!("gate,1,1,9\n\n{table}"), SHOP), &["line 1", "above the header"]);
}

#[test]
fn numbers_without_the_unit_that_all_machines_have_are_no_machine() {
    let rows = "\nframe,400,5,3,12,90\ndoor,64,2,6,10,80";
    let document = reads(format!("job,Pages,Cut [min],Weld [min],due,GSM{rows}"), SHOP);
    warns(&document, &["\"Pages\" is left out", "beside the machines"]);
    is_sure(&reads(format!("job,Strength (mg),Cut [min],Weld [min],due,GSM{rows}"), SHOP));
}

#[test]
fn a_sheet_that_may_describe_the_line_is_a_doubt() {
    let book = |name: &str, table: &str| {
        let mut book = rust_xlsxwriter::Workbook::new();
        for (name, table) in [("Orders", &*with_column("Notes", ["", ""])), (name, table)] {
            let sheet = book.add_worksheet().set_name(name).unwrap();
            sheet.write_row_matrix(0, 0, table.lines().map(|line| line.split(','))).unwrap();
        }
        book.save_to_buffer().unwrap()
    };
    let doubts = [
        ("Holidays", "Date,Name\n2026-12-25,Christmas", "name it \"Downtime\""),
        ("Sheet2", "from,to,time\nframe,door,5", "name it \"Changeovers\""),
        ("Zeiten", "days,from,to\nMon-Fri,06:00,14:00", "name it \"Shifts\""),
        ("Shifts", "We work early\nand late", "gives no shifts"),
        ("Machines", "Machine,Count,Bought\nCut,2,2019\nWeld,1,2021", "\"Count\""),
        (
            "Material",
            "Order,Material arrives\nframe,2026-03-02\ndoor,2026-03-03",
            "\"Material arrives\"",
        ),
    ];
    for (name, table, doubt) in doubts {
        warns(&reads(book(name, table), SHOP), &[name, doubt, "::ignore_sheets"]);
        is_sure(&reads_with(options().ignore_sheets([name]), book(name, table), SHOP));
    }
    is_sure(&reads(book("Machines", "Machine,Count,Bought\nCut,1,2019\nWeld,1,2021"), SHOP));
    is_sure(&reads(book("Setup", "How to fill this in\nOne row for each order"), SHOP));
}
