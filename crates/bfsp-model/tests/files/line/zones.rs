//! Moments with an offset from UTC. In Berlin the clocks go forward on 29 March 2026.

use super::*;

const BERLIN: &str = "2026-03-28 22:00[Europe/Berlin]";

fn due_from(start: &str, due: &str) -> Document {
    read_with(options().start(start), format!("job,Cut [h],due\na,1,{due}"))
}

fn now_from(start: &str, now: &str) -> Result<Document, ReadError> {
    options().start(start).now(now).read_bytes(b"job,Cut [h]\na,1", "shop.txt")
}

#[test]
fn every_route_counts_on_the_clock_of_the_line() {
    let cases = [
        (BERLIN, "2026-03-29 06:00", 8),
        (BERLIN, "2026-03-29T06:00+02:00", 8),
        (BERLIN, "2026-03-29T04:00Z", 8),
        (BERLIN, "2026-03-29T00:00-04:00[America/New_York]", 8),
        ("2026-03-28T22:00+01:00", "2026-03-29T06:00+02:00", 8),
        ("2026-03-02T06:00+01:00", "2026-03-02T07:00Z", 2),
        ("2026-03-02T06:00+01:00", "2026-03-02T07:00+00:00", 2),
        ("2026-03-02T06:00+01:00", "2026-03-02T09:00+02:00", 2),
    ];
    for (start, moment, hours) in cases {
        let json = format!(
            r#"{{"unit": "h", "start": "{start}", "jobs": [{{"times": [1], "due": "{moment}"}}]}}"#
        );
        let closure = format!("from,to\n0,{moment}");
        let closed = beside(options().start(start), JOBS, DOWNTIME, closure.as_bytes()).unwrap();
        let times = [
            due_from(start, moment).instance().due(0),
            read(json).instance().due(0),
            now_from(start, moment).unwrap().instance().now(),
            due_from(start, "1").with_moment(moment, None).ok().map(|it| it.1),
            Some(closed.instance().downtime()[0].to),
        ];
        assert_eq!(times, [Some(hours); 5], "from {start} to {moment}");
    }
}

#[test]
fn a_change_of_the_clock_gets_a_warning() {
    let by_offsets = due_from("2026-03-28T22:00+01:00", "2026-03-29T06:00+02:00");
    warns(&by_offsets, &["UTC+01:00 and UTC+02:00", "clocks change"]);

    let named = due_from(BERLIN, "2026-03-29T04:00Z");
    is_sure(&named);
    let stored = Document::from_record(named.to_record().unwrap()).unwrap();
    for document in [read(named.to_bytes(Format::Json).unwrap()), stored, named] {
        assert_eq!(document.calendar_warnings(3), [""; 0]);
        let warning = document.calendar_warnings(8).concat();
        assert!(warning.contains("forward on 2026-03-29") && warning.contains("60 minutes more"));
    }
}

#[test]
fn utc_needs_the_zone_of_the_line() {
    let error = now_from(START, "2026-03-02T07:10Z").unwrap_err().to_string();
    assert!(error.contains("zone is unknown"), "{error}");
    assert_eq!(now_from(START, "2026-03-02T08:00+01:00").unwrap().instance().now(), Some(2));
    warns(&due_from(START, "2026-03-02T07:00Z"), &["in UTC", "[Europe/Berlin]"]);
    for start in ["2026-03-02 06:00[Europe/Atlantis]", "2026-03-02 06:00+05:00[Europe/Berlin]"] {
        refuses_with(options().start(start), JOBS, &["no clear date"]);
    }
}
