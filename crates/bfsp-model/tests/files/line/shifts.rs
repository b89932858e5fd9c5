use super::*;

#[test]
fn shifts_are_read_however_they_are_written() {
    let tables = [
        "machine,days,from,to\n,Mon-Tue,06:30,14:00\n",
        "Shift plan\nShift;End time;Start time;Working days\nearly;2:00 pm;6:30 AM;Monday to Tuesday\n",
        "Tage;Von;Bis\nMo, Di;06.30;14 Uhr\n",
        "days,from,to\nMon-Tue,6.30,1899-12-30 14:00:00\n",
        "jours\tdébut\tfin\ndu lundi au mardi\t6h30\t14h\n",
        "Day,Hours\nMon,06:30 – 14:00\nTues.,0630-2pm\nWed,closed\n",
        "dagen,van,tot\nma t/m di,6:30:00,14\nzo,-,-\n",
    ];
    for table in tables {
        tells(&gives(SHIFTS, table, "open 0.5-8, open 24.5-32"), "2 shifts a week");
    }
}

#[test]
fn shifts_and_ranges_of_days_wrap() {
    let gives = |row, expected| gives(SHIFTS, format!("days,from,to\n{row}"), expected);
    gives("Sat-Mon,07:00,08:00", "open 1-2, open 121-122, open 145-146");
    gives("Sun,22:00,06:00", "open 160-168");
    gives("Mon,00:00,24:00", "open 162-186");
    gives("Mon Wed,06:00,06:00", "open 0-24, open 48-72");
    gives("weekend,22:00,00:00", "open 136-138, open 160-162");
}

#[test]
fn ticks_are_refined_exactly() {
    let document = gives(SHIFTS, "days,from,to\nMon,06:20,07:15\n", "open 0.333333-1.25");
    assert_eq!(document.units().ticks_per_unit(), 12);
    assert_eq!(
        (document.instance().times(0), document.instance().shifts()[0].from),
        (&[12, 24][..], 4)
    );
}

#[test]
fn only_what_runs_round_the_clock_is_said_to() {
    tells(&read_with(options().start(START), JOBS), "the line is taken to run round the clock");
    let general = gives(SHIFTS, "days,from,to\nMon,6,14\n", "open 0-8");
    assert!(!general.notices().concat().contains("round the clock"));
    let own = gives(SHIFTS, "machine,days,from,to\ncut,Mon,6,14\n", "Cut open 0-8");
    tells(&own, "machines without a shift run round the clock: \"Paint\"");
    tells(&gives(DOWNTIME, "from,to\n1,2\n", "closed 1-2"), "but for its downtime");
}

#[test]
fn shifts_need_the_start_and_the_unit() {
    let error = |jobs| beside(options(), jobs, SHIFTS, b"days,from,to\nMon,6,14").unwrap_err();
    assert_eq!(error(JOBS).cause(), "shifts need the start of the line");
    assert!(error("job,Cut\na,1").cause().ends_with("and the unit of the times"));
}

#[test]
fn faults_have_their_cell() {
    let fails = |rows, parts| fails(SHIFTS, &format!("machine,days,from,to\n{rows}"), parts);
    fails("Oven,Mon,6,14", &["line 2, column A", "\"Oven\""]);
    fails(",,6,14", &["line 2, column B", "never opens"]);
    fails(",Mon-,6,14", &["line 2, column B", "no list of days"]);
    fails(",1-5,6,14", &["line 2, column B", "no list of days"]);
    fails(",S,6,14", &["line 2, column B", "no list of days"]);
    fails(",Mon,25:00,14", &["line 2, column C", "no time of day"]);
    fails(",Mon,6.5,14", &["line 2, column C", "no time of day"]);
    fails(",Mon,-6,14", &["line 2, column C", "no time of day"]);
    fails(",Mon,6,", &["line 2, column D", "empty"]);
    fails(",Mon,6,14\nCut,daily,closed,", &["line 3", "\"Cut\" never opens"]);
}
