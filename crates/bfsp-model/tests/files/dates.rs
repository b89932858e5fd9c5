//! Calendar dates.

use bfsp_model::files::{DateOrder, ReadOptions, TimeUnit};

use crate::support::*;

fn from_monday() -> ReadOptions {
    options().start("2026-03-02 06:00").unit(TimeUnit::Hours)
}

fn table(first: &str, second: &str) -> String {
    format!("job;M1;due\na;1;{first}\nb;2;{second}\n")
}

#[test]
fn one_moment_has_many_spellings() {
    let spellings = [
        "2026-03-13 14:30",
        "2026-03-13T14:30:00",
        "2026/3/13 14:30",
        "13.03.2026 14:30",
        "13/03/26 14:30",
        "3/13/2026 2:30 PM",
        "13 Mar 2026 14:30",
        "Friday, March 13th, 2026 2:30pm",
        "13. März 2026 14:30",
        "13-Mar-26 14:30",
        "2026年3月13日 14:30",
        "46094.604166666664",
    ];
    for spelling in spellings {
        let document = reads_with(from_monday(), table(spelling, ""), "M1 | a 1 due 272.5 | b 2");
        tells(&document, "round the clock");
    }
}

#[test]
fn a_day_is_due_at_its_end_and_released_at_its_beginning() {
    let table = "job,M1,due,ready\na,1,2026-03-03,2026-03-03\nb,2,20260301,2026-03-01\n";
    let document = reads_with(from_monday(), table, "M1 | a 1 due 42 release 18 | b 2 due -6");
    tells(&document, "::due_time");
    tells(&document, "released before the start");
    reads_with(from_monday().due_time("17:00"), table, "M1 | a 1 due 35 release 18 | b 2 due -13");
    reads_with(
        from_monday(),
        "job,M1,due date,due time\na,1,2026-03-03,10:00\n",
        "M1 | a 1 due 28",
    );
}

#[test]
fn the_column_settles_the_order_of_day_and_month() {
    reads_with(from_monday(), table("04/03/2026", "13/03/2026"), "M1 | a 1 due 66 | b 2 due 282");
    reads_with(from_monday(), table("03/04/2026", "03/13/2026"), "M1 | a 1 due 66 | b 2 due 282");
    let open = table("03/03/2026", "03/04/2026");
    refuses_with(from_monday(), &open, &["line 3, column C", "ambiguous", "::date_order"]);
    reads_with(
        from_monday().date_order(DateOrder::MonthFirst),
        open,
        "M1 | a 1 due 42 | b 2 due 66",
    );
    refuses_with(from_monday(), table("13/03/2026", "03/14/2026"), &["line 3", "day-first"]);
    refuses_with(from_monday(), table("2026-02-30", ""), &["line 2", "no date"]);
    refuses_with(from_monday(), table("2026-03-03", "12"), &["line 3", "among dates"]);
}

#[test]
fn dates_need_a_start_and_a_unit() {
    let table = table("2026-03-02 08:00", "");
    refuses(&table, &["line 2, column C", "::start", "::unit"]);
    refuses_with(options().start("2026-03-02"), &table, &["::unit"]);
    refuses_with(from_monday().start("03/02/2026"), &table, &["::start"]);
    reads(
        format!("Start;2026-03-02 06:00\n{}", table.replace("M1", "M1 (min)")),
        "M1 | a 1 due 120 | b 2",
    );
}

#[test]
fn offsets_from_utc_are_evened_out() {
    let table = table("2026-03-02T08:00+01:00", "2026-03-02T08:00:00Z");
    tells(&reads_with(from_monday(), table, "M1 | a 1 due 2 | b 2 due 3"), "UTC+01:00");
}

#[test]
fn clock_times_after_the_start_are_times_of_its_day() {
    tells(
        &reads_with(from_monday(), table("8:00", "14:30"), "M1 | a 1 due 2 | b 2 due 8.5"),
        "first day",
    );
    tells(
        &reads_with(from_monday(), table("2:00", "14:30"), "M1 | a 1 due 2 | b 2 due 14.5"),
        "since the start",
    );
}

#[test]
fn a_header_or_the_start_may_speak_to_the_order() {
    reads_with(from_monday(), "job,M1,Due (dd/mm/yyyy)\na,1,04/03/2026\n", "M1 | a 1 due 66");
    let short = table("26-03-04", "");
    refuses_with(from_monday(), &short, &["ReadOptions::date_order(DateOrder::YearFirst)"]);
    reads_with(from_monday().date_order(DateOrder::YearFirst), short, "M1 | a 1 due 66 | b 2");
}

#[test]
fn a_duration_that_no_clock_shows_is_no_time_of_day() {
    reads_with(from_monday(), table("14:00", "15:00"), "M1 | a 1 due 8 | b 2 due 9");
    for due in ["PT14H", "0 days 14:00:00"] {
        reads_with(from_monday(), table(due, due), "M1 | a 1 due 14 | b 2 due 14");
    }
}
