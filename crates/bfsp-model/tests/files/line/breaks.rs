use super::*;

const SPLIT: &str = "Mon 2 08:00-12:00, Mon 2 13:00-17:00, Mon 9 08:00-12:00, Mon 9 13:00-17:00";

#[test]
fn a_row_may_be_a_break() {
    let tables = [
        "Name,Day of Week,Day Period,Work from,Work to,Duration (days)\nMonday Morning,Monday,Morning,8.0,12.0,0.5\n\
         Monday Lunch,Monday,Lunch,12,13,0\nMonday Afternoon,Monday,Afternoon,13,17,0.5",
        "days,from,to,Type\nMon,08:00,17:00,Work\nMon,12:00,13:00,Break",
        "days,from,to,Is break\nMon,08:00,17:00,0\nMon,12:00,13:00,1",
        "days,from,to,note\nMon,08:00,17:00,\n,12:00,13:00,Lunch break",
        "Tag;Von;Bis;Art\nMo;08:00;17:00;Arbeitszeit\nMo;12:00;13:00;Mittagspause",
        "Shift,days,from,to\nBefore lunch,Mon,8,12\nAfter lunch,Mon,13,17",
        "machine,days,from,to,type\nCut,Mon,8,17,\nPaint,Mon,8,17,\n,Mon,12,13,pause",
    ];
    tables.iter().for_each(|table| drop(opens(table, SPLIT)));
}

#[test]
fn a_break_may_have_columns() {
    let tables = [
        "days,from,to,Break from,Break to,Hours\nMon,08:00,17:00,12:00,13:00,8",
        "days,from,to,Lunch\nMon,08:00,17:00,12:00-13:00",
        "days,from,to,Break start,Break [min]\nMon,08:00,17:00,12:00,60",
        "days,from,to,Break 1 start,Break 1 end,Break 2 start,Break 2 end\nMon,8,17,12:00,12:30,12:30,13:00",
        "days,hours\nMon,\"08:00-12:00, 13:00-17:00\"",
        "days,from,hours,Break [min]\nMon,8:00,4,0\nMon,13:00,4,",
    ];
    tables.iter().for_each(|table| drop(opens(table, SPLIT)));
    fails(SHIFTS, "days,from,to,Break from\nMon,8,17,12", &["column D", "when this break ends"]);
    fails(
        SHIFTS,
        "days,from,to,Break\nMon,8,17,12:00",
        &["line 2, column D", "as long as its shift"],
    );
}

#[test]
fn a_break_of_unknown_hours_is_put_in_the_middle_with_a_warning() {
    for table in ["days,from,to,Break [min]\nMon,8,17,60", "days,from,to,Pause\nMon,8,17,1"] {
        let document = with(SHIFTS, table);
        assert_eq!(openings(&document, 0), SPLIT);
        warns(&document, &["middle of its shift", "12:00-12:30"]);
    }
}

#[test]
fn a_break_belongs_to_the_day_on_which_its_shift_begins() {
    let night = "days,from,to,type\nSat,22:00,06:00,\n";
    opens(&format!("{night}Sat,02:00,02:30,break"), "Sat 7 22:00-02:00, Sun 8 02:30-06:00");
    warns(&with(SHIFTS, &format!("{night}Sun,02:00,02:30,break")), &["line 3", "day before"]);
    opens(&format!("{night}2026-03-08,02:00,02:30,break"), "Sat 7 22:00-02:00, Sun 8 02:30-06:00");
}

#[test]
fn a_machine_may_have_a_break_of_its_own() {
    let document = with(SHIFTS, "machine,days,from,to,type\n,Mon,8,17,\nPaint,Mon,12,13,break");
    assert_eq!(openings(&document, 0), "Mon 2 08:00-17:00, Mon 9 08:00-17:00");
    assert_eq!(openings(&document, 1), SPLIT);
}

#[test]
fn what_may_hide_a_break_gets_a_warning() {
    let warning = |table, parts| warns(&with(SHIFTS, table), parts);
    warning("days,from,to,Net hours\nMon,8,17,8", &["\"Net hours\" is ignored"]);
    warning("days,from,to,Hours\nMon,8,17,8", &["\"8\" in \"Hours\"", "another length"]);
    warning("days,from,to,note\nMon,8,17,incl. 30 min break", &["all taken as working time"]);
    warning(
        "days,from,to,type\nMon,8,16,work\nMon,16,17,Inventory",
        &["\"Inventory\" in \"type\""],
    );
    warning("days,from,to,Break\nMon,8,17,yes\nTue,8,17,no", &["line 2", "taken as a break"]);
    warning("days,from,to,Name\nMon,8,17,Day\nMon,10:00,10:15,Tea", &["line 3", "within another"]);
    warning("date,from,to\n2026-03-03,00:00,00:00", &["line 2", "the whole day"]);
    warning("date,from,to,note\n2026-03-03,6,14,Public holiday", &["all taken as working time"]);
    warning("days,from,to,type\nMon,12,13,break", &["no row gives working hours"]);
    warning("days,from,to,Break\nMon,8,17,18:00-19:00", &["outside its shift"]);
}
