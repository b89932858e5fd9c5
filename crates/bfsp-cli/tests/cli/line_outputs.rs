//! Every output of a plan on a line with buffers, changeovers, closed time and frozen jobs.

use calamine::Data;
use roxmltree::Document;
use serde_json::{Value, json};

use crate::chart::{bars, with_class};
use crate::support::{Folder, assert_contains, squeezed};

const VERSION_2: &str = include_str!("../data/schedule-v2.json");

/// Time 0 is 08:00 on a Friday. The line closes at 8 and opens on Monday at 72, so the working clock
/// shows 8 then. Paint is closed from 5 to 7. A changeover from red to blue takes 1.
///
/// | job | cut: changeover, start, end, leave | paint: changeover, start, end |
/// |---|---|---|
/// | a | none, 0, 1, 1 | none, 1, 8 |
/// | b | none, 1, 3, 3 | none, 72, 73 |
/// | c | 3 to 4, 4, 6, 72 | 73 to 74, 74, 76 |
const LINE: &str = "evaluate jobs.csv --start 2026-03-06T08:00 --unit hours --buffers 1 --frozen a \
    --changeovers changeovers.csv --shifts shifts.csv --downtime downtime.csv";

fn line() -> Folder {
    let jobs = "job,cut,paint,due,family\na,1,5,8,red\nb,2,1,8,red\nc,2,2,100,blue\n";
    Folder::new()
        .with("jobs.csv", jobs)
        .with("changeovers.csv", "from,to,time\nred,blue,1\nblue,red,2\n")
        .with("shifts.csv", "days,from,to\nMon-Fri,08:00,16:00\n")
        .with("downtime.csv", "machine,from,to\npaint,5,7\n")
}

fn texts<'a>(svg: &'a Document<'a>, class: &'a str) -> Vec<&'a str> {
    with_class(svg, class).filter_map(|node| node.text()).collect()
}

#[test]
fn moments_count_plain_time_and_durations_working_time() {
    let plan = line().json(LINE);
    let totals = ["version", "value", "makespan", "end", "closed"].map(|key| plan[key].clone());
    assert_eq!(totals, [2, 1, 12, 76, 64]);
    let b = &plan["schedule"][1];
    assert_eq!([&b["due"], &b["finish"], &b["lateness"], &b["buffered"]], [8, 73, 1, 5]);
    assert_eq!([&b["family"], &b["finish_date"]], ["red", "2026-03-09T09:00:00"]);
    assert_eq!([&plan["schedule"][0]["frozen"], &b["frozen"]], [true, false]);
    let paint = &plan["schedule"][2]["operations"][1];
    assert_eq!([&paint["changeover_start"], &paint["changeover_end"]], [73, 74]);
    assert_eq!(paint["changeover_end_date"], "2026-03-09T10:00:00");
}

#[test]
fn a_job_on_a_closed_machine_counts_once() {
    let plan = line().json(LINE);
    let machines = json!([
        {"name": "cut", "busy": 5, "changeover": 1, "blocked": 2, "idle": 4, "closed": 0},
        {"name": "paint", "busy": 8, "changeover": 1, "blocked": 0, "idle": 1, "closed": 2},
    ]);
    assert_eq!(plan["machines"], machines);
    let buffer = json!({"after": "cut", "before": "paint", "places": 1, "peak": 1, "jobs": 2, "buffered": 7});
    assert_eq!(plan["buffers"], json!([buffer]));
}

#[test]
fn version_2_is_still_read_and_still_written() {
    let folder = line().with("plan.json", VERSION_2);
    let mut fresh = folder.json(&format!("{LINE} --schedule plan.json"));
    for job in fresh["schedule"].as_array_mut().unwrap() {
        job.as_object_mut().unwrap().remove("calendar_lateness");
    }
    let mut saved: Value = serde_json::from_str(VERSION_2).unwrap();
    for (key, value) in saved.as_object().unwrap() {
        assert_eq!(&fresh[key], value, "{key}");
    }
    saved["buffers"][0]["peak"] = json!(2);
    let folder = folder.with("plan.json", &saved.to_string());
    folder.refuses(&format!("{LINE} --schedule plan.json"), &["buffers[0].peak is 2"]);
}

#[test]
fn every_key_of_version_2_is_in_the_manual() {
    let (plan, manual) = (line().json(LINE), crate::manual::page("outputs.md"));
    for pointer in
        ["", "/line", "/buffers/0", "/machines/0", "/schedule/0", "/schedule/0/operations/0"]
    {
        for key in plan.pointer(pointer).unwrap().as_object().unwrap().keys() {
            assert!(manual.contains(&format!("`{key}`")), "{key}");
        }
    }
}

#[test]
fn families_and_empty_buffers_alone_change_no_output() {
    let folder = line().with("jobs.csv", "job,cut,paint,family\na,1,5,red\n");
    let write = |flags: &str| {
        let run =
            folder.run(&format!("evaluate jobs.csv {flags} -o a.json -o a.csv -o a.svg -o a.html"));
        (run.stdout, ["a.json", "a.csv", "a.svg", "a.html"].map(|name| folder.read(name)))
    };
    let with_families = write("--buffers 0");
    assert_contains(&with_families.1[0], &["\"version\": 1,"]);
    assert_eq!(with_families, write(""));
}

#[test]
fn the_terminal_says_what_the_shares_and_durations_count() {
    let parts = [
        "1 a red yes 2026-03-06 08:00 2026-03-06 16:00",
        "machine busy changeover blocked idle closed cut 41.7% 8.3% 16.7% 33.3% 0.0%",
        "Shares are of the makespan, 12 h of working time.",
        "cut paint 1 1 2 7",
        "The line is closed for another 64 h.",
        "Makespan 12 h ends 2026-03-09 12:00",
    ];
    assert_contains(&squeezed(&line().run(LINE).stdout), &parts);
}

#[test]
fn the_columns_of_the_csv_sum_to_the_machines_loads() {
    let folder = line();
    let plan = folder.json(&format!("{LINE} -o plan.csv"));
    let text = folder.read("plan.csv");
    let rows: Vec<Vec<_>> = text.lines().map(|row| row.split(',').collect()).collect();
    let column = |header: &str| -> Vec<_> {
        let index = rows[0].iter().position(|&it| it == header).expect(header);
        rows[1..].iter().map(|row| row[index]).collect()
    };
    assert_eq!(column("changeover start paint"), ["", "", "2026-03-09 09:00"]);
    assert_eq!(
        [column("buffered cut [h]"), column("queue cut")],
        [["0", "5", "2"], ["0", "1", "1"]]
    );
    for (machine, name) in ["cut", "paint"].into_iter().enumerate() {
        for part in ["busy", "changeover", "blocked", "idle", "closed"] {
            let cells = column(&format!("{part} {name} [h]"));
            let sum: i64 = cells.iter().map(|cell| cell.parse::<i64>().unwrap()).sum();
            assert_eq!(plan["machines"][machine][part], sum, "{part} {name}");
        }
    }
    assert_eq!(folder.json(&format!("{LINE} --sequence-file plan.csv")), plan);
}

#[test]
fn the_workbook_has_the_shares_and_the_buffers() {
    let folder = line();
    folder.run(&format!("{LINE} -o plan.xlsx"));
    let paint = &folder.sheet("plan.xlsx", "Machines")[2];
    assert_eq!(paint[1..6], [8.0, 1.0, 0.0, 1.0, 2.0].map(Data::Float));
    assert!(matches!(paint[10], Data::Float(share) if (share - 2.0 / 12.0).abs() < 1e-12));
    assert_eq!(
        folder.sheet("plan.xlsx", "Buffer use")[1][2..],
        [1.0, 1.0, 2.0, 7.0].map(Data::Float)
    );
    let Data::DateTime(changeover) = folder.sheet("plan.xlsx", "Operations")[3][2] else {
        panic!()
    };
    assert_eq!(changeover.to_ymd_hms_milli(), (2026, 3, 6, 11, 0, 0, 0));
}

#[test]
fn the_chart_runs_on_the_working_clock() {
    let folder = line();
    folder.run(&format!("{LINE} -o chart.svg"));
    let text = folder.read("chart.svg");
    let svg = Document::parse(&text).unwrap();
    // The last group is the panel of shares.
    let groups: Vec<_> = svg.root_element().children().filter(|it| it.has_tag_name("g")).collect();
    let panel = Document::parse(&text[groups[1].range()]).unwrap();
    let (left, right) = bars(&panel, "idle")[0];
    let hours = |class| -> Vec<_> {
        let hour = |x: f64| ((x - left) / (right - left) * 12.0).round() as i64;
        bars(&panel, class).into_iter().map(|(from, to)| (hour(from), hour(to))).collect()
    };
    assert_eq!(hours("stripes"), [(3, 4), (9, 10)]);
    assert_eq!((hours("hatch"), hours("closed")), (vec![(6, 8)], vec![(5, 7)]));
    assert_eq!((hours("break"), hours("full")), (vec![(8, 8)], vec![(3, 8), (8, 10)]));
    assert_eq!(hours("frozen"), [(0, 1), (1, 8), (0, 8)]);
    assert_eq!(hours("busy"), [(5, 7)], "the last layer of this colour is the paused band");
    assert_eq!(texts(&panel, "day"), ["Fri 6 Mar 2026", "Mon 9 Mar"]);
    assert_eq!(texts(&panel, "on-family"), ["red", "blue"]);
    assert_contains(&text, &["peak 1 of 1", "frozen · red", "16.7%"]);
}

/// Paint never closes, so the night from hour 8 to 24 is working time; but it is done at hour 9.
#[test]
fn nights_in_which_an_open_machine_only_waits_are_left_out_of_the_chart() {
    let folder = Folder::new()
        .with("jobs.csv", "job,cut,paint,due\na,7,2,9\nb,3,1,20\n")
        .with("shifts.csv", "machine,days,from,to\ncut,Mon-Fri,08:00,16:00\n");
    let line = "evaluate jobs.csv --start 2026-03-02T08:00 --unit hours --shifts shifts.csv";
    folder.run(&format!("{line} -o chart.svg -o report.html"));
    let text = folder.read("chart.svg");
    let svg = Document::parse(&text).unwrap();
    let groups: Vec<_> = svg.root_element().children().filter(|it| it.has_tag_name("g")).collect();
    let panel = Document::parse(&text[groups[1].range()]).unwrap();
    let (left, right) = bars(&panel, "idle")[0];
    let hour = |x: f64| ((x - left) / (right - left) * 12.0).round() as i64;
    let hours =
        |class| Vec::from_iter(bars(&panel, class).iter().map(|it| (hour(it.0), hour(it.1))));
    assert_eq!((hours("break"), hours("closed")), (vec![(9, 9)], vec![(8, 9)]));
    assert_contains(&text, &["no machine works: time left out", "7 h late"]);
    assert_contains(&folder.read("report.html"), &[r#""span":[7,12],"due":9,"late":true"#]);
}

#[test]
fn the_legend_has_only_what_occurs() {
    let folder = Folder::new().with("two.csv", "job,cut,paint\na,1,5\nb,1,5\n");
    folder.run("evaluate two.csv --buffers 2 -o chart.svg");
    let text = folder.read("chart.svg");
    let svg = Document::parse(&text).unwrap();
    assert_eq!(texts(&svg, "legend"), ["processing", "idle", "waiting in a buffer"]);
}

#[test]
fn the_size_of_the_chart_does_not_grow_with_the_calendar() {
    let shifts = "machine,days,from,to\n,Mon-Fri,06:00,12:00\n,Mon-Fri,13:00,15:00\npaint,Mon-Sat,09:00,20:00\n";
    for hours in [10_000, 1_000_000] {
        let jobs = format!("job,cut,paint\na,{hours},{hours}\nb,{hours},1\n");
        let folder = Folder::new().with("jobs.csv", &jobs).with("shifts.csv", shifts);
        folder.run("evaluate jobs.csv --start 2026-03-06 --unit hours --shifts shifts.csv -o a.svg -o a.html");
        let text = folder.read("a.svg");
        let svg = Document::parse(&text).unwrap();
        let marks = texts(&svg, "day");
        assert!((5..20).contains(&marks.len()), "{marks:?}");
        assert!(marks[1..].iter().all(|mark| mark.starts_with("Jan 2")), "{marks:?}");
        assert!(text.len() < 100_000 && folder.read("a.html").len() < 200_000);
    }
}

#[test]
fn the_report_words_the_jams_and_keeps_a_familys_name_as_text() {
    let folder = line();
    let marked = |name| folder.read(name).replace("blue", "=<i>");
    let (jobs, changeovers) = (marked("jobs.csv"), marked("changeovers.csv"));
    let folder = folder.with("jobs.csv", &jobs).with("changeovers.csv", &changeovers);
    folder.run(&format!("{LINE} -o plan.html -o plan.csv"));
    let page = folder.read("plan.html");
    let parts = [
        "<b>paint</b> is the busiest machine: it works 90.0% of its open time, changeovers included.",
        "Jobs wait longest before <b>paint</b>: 7 h in all, with at most 1 job at once.",
        "<td class=\"family\">=&lt;i&gt;</td>",
        "is one hour late",
    ];
    assert_contains(&page, &parts);
    assert!(!page.contains("<i>") && !page.contains("://"));
    assert_contains(&folder.read("plan.csv"), &["3,c,'=<i>,"]);
}

#[test]
fn savings_are_measured_with_the_frozen_jobs_first() {
    let folder = Folder::new();
    for (frozen, order) in [("panel", "panel,frame,door"), ("door,panel,frame", "door,panel,frame")]
    {
        let plan = folder.json(&format!("solve shop.csv --frozen {frozen} -o a.html -o a.xlsx"));
        let given = folder.json(&format!("evaluate shop.csv --sequence {order}"));
        assert_eq!(plan["savings"]["file_order"]["value"], given["value"]);
    }
}
