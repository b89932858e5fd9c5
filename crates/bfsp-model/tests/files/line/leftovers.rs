//! The columns of the line's tables that are not their own.

use super::*;

#[test]
fn a_column_that_may_bear_on_the_plan_gets_a_warning() {
    let cases = [
        (SHIFTS, "days,from,to,Week\nMon,6,14,A\nMon,14,22,B", "Week"),
        (SHIFTS, "days,from,to,Week Number\nMon,6,14,First\nMon,14,22,Second", "Week Number"),
        (SHIFTS, "days,from,to,Efficiency %\nMon,6,14,85", "Efficiency %"),
        (SHIFTS, "days,from,to,Model\nMon,6,14,summer", "Model"),
        (DOWNTIME, "from,to,Repeat\n1,2,weekly", "Repeat"),
        (DOWNTIME, "from,to,Capacity\n1,2,50%", "Capacity"),
        (DOWNTIME, "from,to,Status\n1,2,Draft", "Status"),
        (DOWNTIME, "from,to,Area\n1,2,Paint shop", "Area"),
        (CHANGEOVERS, "from,to,time,Allowed\nred,white,1,no\nwhite,red,1,yes", "Allowed"),
        (CHANGEOVERS, "from,to,time,Warm-up [min]\nred,white,1,5", "Warm-up [min]"),
        (CHANGEOVERS, "from,to,time,Valid from\nred,white,1,2026-04-01", "Valid from"),
    ];
    for (set, table, header) in cases {
        warns(&with(set, table), &[&format!("\"{header}\" is ignored"), "info:"]);
        is_sure(&with(set, &table.replacen(header, &format!("info: {header}"), 1)));
    }
}

#[test]
fn what_only_describes_a_row_gets_none() {
    let cases = [
        (
            SHIFTS,
            "ID,Shift name,days,from,to,Team,Efficiency %,Created on\n7,Early,Mon,6,14,B,100,2025-01-01",
        ),
        (SHIFTS, ",days,from,to,Hours,Enabled,\n0,Mon,6,14,8,1,\n1,Tue,6,14,8,1,"),
        (DOWNTIME, "No.,from,to,Cause,Type,Work order,Status\n1,1,2,Belt,Repair,4711,Confirmed"),
        (DOWNTIME, "Date,Day,Holiday\n2026-05-01,Friday,Labour Day"),
        (
            CHANGEOVERS,
            "from,to,time,Setup cost,Procedure,Valid from\nred,white,1,80,Flush,2020-01-01",
        ),
    ];
    for (set, table) in cases {
        assert_eq!(warnings(&with(set, table)), [""; 0], "in {table}");
    }
}

#[test]
fn a_row_that_is_switched_off_does_not_count() {
    let tables = [
        "days,from,to,Active\nMon,6,14,Yes\nTue,6,14,No",
        "days,from,to,Active\nMon,6,14,x\nTue,6,14,",
        "days,from,to,Disabled\nMon,6,14,\nTue,6,14,1",
        "days,from,to,Status\nMon,6,14,Active\nTue,6,14,Inactive",
    ];
    for table in tables {
        let document = gives(SHIFTS, table, "open 0-8");
        tells(&document, "switches off 1 row");
        is_sure(&document);
    }
    is_sure(&gives(DOWNTIME, "from,to,Status\n1,2,Planned\n3,4,Cancelled", "closed 1-2"));
    warns(
        &with(SHIFTS, "days,from,to,Active\nMon,6,14,yes\nTue,6,14,"),
        &["nothing in \"Active\""],
    );
    warns(&gives(SHIFTS, "days,from,to,Active\nMon,6,14,no", ""), &["no row counts"]);
}

#[test]
fn a_column_may_give_each_time_its_unit() {
    let list = "from,to,time,Unit\nred,white,90,MIN\nwhite,red,2,h";
    is_sure(&gives(CHANGEOVERS, list, "red>white 1.5, white>red 2"));
    is_sure(&gives(DOWNTIME, "from,duration,unit\n1,30,min", "closed 1-1.5"));
}

#[test]
fn a_star_for_every_machine_marks_no_footnote() {
    gives(SHIFTS, "machine,days,hours\n*,Mon,06:00-14:00\n* as agreed", "open 0-8");
}
