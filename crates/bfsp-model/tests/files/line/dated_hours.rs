use super::*;
use crate::workbooks::{sheet, xlsx};

const WEEK: &str = "machine,days,from,to,type\n,Tue,06:00,14:00,\n";

#[track_caller]
fn keeps_its_hours(document: &Document) {
    for copy in copies(document) {
        assert_eq!([0, 1].map(|it| openings(&copy, it)), [0, 1].map(|it| openings(document, it)));
        is_sure(&copy);
    }
}

#[test]
fn a_date_adds_to_the_week_or_replaces_its_day() {
    let cases = [
        (",2026-03-07,06:00,12:00,", "Tue 3 06:00-14:00, Sat 7 06:00-12:00"),
        (",46084,06:00,10:00,", "Tue 3 06:00-10:00"),
        (",2026-03-03,08:00,18:00,", "Tue 3 08:00-18:00"),
        (",2026-03-03,13:00,18:00,Overtime", "Tue 3 06:00-18:00"),
        (",2026-03-03,14:00,22:00,instead", "Tue 3 14:00-22:00"),
        (",2026-03-03,closed,,\n,2026-03-04,22:00,06:00,", "Wed 4 22:00-06:00"),
        (",2026-03-03,,,Holiday\n,,2026-03-06 22:00,2026-03-08 06:00,", "Fri 6 22:00-06:00"),
        (",2026-03-03,10:00,11:00,closed", "Tue 3 06:00-10:00, Tue 3 11:00-14:00"),
    ];
    for (rows, first_week) in cases {
        let expected = format!("{first_week}, Tue 10 06:00-14:00");
        let document = opens(&format!("{WEEK}{rows}"), &expected);
        keeps_its_hours(&document);
        assert_eq!(document.calendar_warnings(1000), [""; 0]);
    }
}

#[test]
fn hours_that_may_add_or_replace_add_with_a_warning() {
    let document = with(SHIFTS, &format!("{WEEK},2026-03-03,14:00,18:00,"));
    assert_eq!(openings(&document, 0), "Tue 3 06:00-18:00, Tue 10 06:00-14:00");
    warns(&document, &["line 3", "\"overtime\" or \"instead\""]);
}

#[test]
fn a_closed_day_keeps_the_night_shift_of_the_day_before() {
    let table = "days,from,to\nTue Wed,22:00,06:00\n2026-03-04,closed,";
    opens(table, "Tue 3 22:00-06:00, Tue 10 22:00-00:00");
}

#[test]
fn a_machine_has_the_dates_of_the_line_and_then_its_own() {
    let rows = "Paint,Wed,6,14,\n,2026-03-04,closed,,\n,2026-03-07,6,12,\nCut,2026-03-07,closed,,";
    let document = with(SHIFTS, &format!("{WEEK}{rows}"));
    assert_eq!(openings(&document, 0), "Tue 3 06:00-14:00, Tue 10 06:00-14:00");
    assert_eq!(openings(&document, 1), "Sat 7 06:00-12:00");
    is_sure(&document);
    keeps_its_hours(&document);
    let short_day = with(SHIFTS, &format!("{WEEK}Paint,daily,0,24,\n,2026-03-03,6,10,"));
    warns(&short_day, &["line 4", "name the machines"]);
}

#[test]
fn a_table_may_have_only_dates() {
    let tables = [
        "Date,From,To\n2026-03-03,06:00,14:00\n2026-03-10,22:00,06:00",
        "Datum;Wochentag;Von;Bis\n03.03.2026;Di;6;14\n04.03.2026;Mi;frei;\n10.03.2026;Di;22;6",
        "Start,End\n2026-03-03 06:00,2026-03-03 14:00\n2026-03-10 22:00,2026-03-11 06:00",
        "Start date,Start time,End date,End time\n2026-03-03,6:00,2026-03-03,14:00\n2026-03-10,22:00,2026-03-11,6:00",
        "Work date,Hours\n46084,06:00-14:00\n46091,22:00-06:00",
        "Date,Start,End,Working\n2026-03-03,6,14,yes\n2026-03-04,6,14,no\n2026-03-10,22,6,yes",
    ];
    for table in tables {
        let document = opens(table, "Tue 3 06:00-14:00, Tue 10 22:00-00:00");
        let last = 9 * 24 * document.units().ticks_per_unit();
        for document in copies(&document).iter().chain([&document]) {
            assert_eq!(document.calendar_warnings(last), [""; 0]);
            let warnings = document.calendar_warnings(last + 1).concat();
            assert!(warnings.contains("runs past 2026-03-11 06:00"), "{warnings}");
        }
    }
}

#[test]
fn a_sheet_of_dates_is_no_log() {
    let orders = sheet("Orders", "Start,2026-03-02 06:00\njob,Cut [h],Paint [h]\na,1,2");
    let dates = "Machine,Date,From,To\nCut,2026-03-02,06:00,14:00\nPaint,2026-03-10,16:00,24:00";
    let document = read(xlsx([orders, sheet("Shifts", dates)]));
    assert_eq!(
        [0, 1].map(|it| openings(&document, it)),
        ["Mon 2 06:00-14:00", "Tue 10 16:00-00:00"]
    );
    tells(&document, "2 shifts by date from sheet \"Shifts\"");
}

#[test]
fn a_week_holds_while_it_is_valid() {
    let header = "days,from,to,Valid from,Valid to\n";
    let rows =
        "Tue,6,14,2025-01-01,2026-03-08\nTue,8,12,2026-03-09,9999-12-31\nWed,6,14,,2025-12-31";
    keeps_its_hours(&opens(&format!("{header}{rows}"), "Tue 3 06:00-14:00, Tue 10 08:00-12:00"));
    let one_day = "Day of Week,Work from,Work to,Starting Date,End Date\nTue,6,14,,\nSat,6,9,2026-03-07,2026-03-07";
    opens(one_day, "Tue 3 06:00-14:00, Sat 7 06:00-09:00, Tue 10 06:00-14:00");
    fails(SHIFTS, &format!("{header}Wed,6,14,,2025-12-31"), &["line 2", "never opens"]);
}

#[test]
fn days_may_be_marked_in_columns_and_none_is_a_doubt() {
    opens("Shift,Start,End,Wed,Thu,Fri\nEarly,6,14,x,,x", "Wed 4 06:00-14:00, Fri 6 06:00-14:00");
    warns(&with(SHIFTS, "Start time,End time\n06:00,14:00"), &["every day"]);
}

#[test]
fn faults_have_their_cell() {
    fails(SHIFTS, "date,day,from,to\n2026-03-03,Mon,6,14", &["line 2, column B", "falls on Tue"]);
    fails(SHIFTS, "date,from,to\n03/04/2026,6,14", &["line 2, column A", "ambiguous"]);
    fails(SHIFTS, "date,from,to\n2026-02-30,6,14", &["line 2, column A", "no date"]);
    fails(SHIFTS, "from,to\n2026-03-03,2026-03-05", &["line 2, column A", "no time of day"]);
    fails(
        SHIFTS,
        "from,to\n2026-03-03 14:00,2026-03-03 06:00",
        &["column B", "does not end after"],
    );
    fails(SHIFTS, "date,hours\n2026-03-03,8", &["line 2, column B", "a range"]);
    fails(SHIFTS, "days,from,to,Valid to\nMon,6,14,soon", &["line 2, column D", "not a date"]);
}
