//! Buffers, changeovers, calendars and frozen jobs, from options, files and sheets.

mod breaks;
mod changeovers;
mod dated_hours;
mod downtime;
mod families;
mod jobs;
mod leftovers;
mod parallel;
mod properties;
mod setups;
mod sheets;
mod shifts;
mod stages;
mod storing;
mod wildcards;
mod zones;

use std::path::PathBuf;

use bfsp_model::files::{Document, Format, ReadError, ReadOptions};

use crate::support::*;

const JOBS: &str = "job,Cut [h],Paint [h],family\na,1,2,red\nb,3,4,white\nc,5,6,red\n";

/// A Monday.
const START: &str = "2026-03-02 06:00";

/// The option that takes a table's path.
type Setter = fn(ReadOptions, PathBuf) -> ReadOptions;

const CHANGEOVERS: Setter = |options, path| options.changeovers(path);
const SHIFTS: Setter = |options, path| options.shifts(path);
const DOWNTIME: Setter = |options, path| options.downtime(path);
const STAGES: Setter = |options, path| options.stages(path);

fn beside(
    options: ReadOptions,
    jobs: &str,
    set: Setter,
    table: &[u8],
) -> Result<Document, ReadError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("side.csv");
    std::fs::write(&path, table).unwrap();
    set(options, path).read_bytes(jobs.as_bytes(), "shop.txt")
}

/// Reads [`JOBS`] from [`START`] with this table, and compares the line.
#[track_caller]
fn gives(set: Setter, table: impl AsRef<[u8]>, expected: &str) -> Document {
    let text = String::from_utf8_lossy(table.as_ref());
    match beside(options().start(START), JOBS, set, table.as_ref()) {
        Ok(document) => {
            assert_eq!(line_outline(&document), expected, "in {text}");
            document
        }
        Err(error) => panic!("{error}\nin {text}"),
    }
}

#[track_caller]
fn fails(set: Setter, table: &str, parts: &[&str]) {
    let message = match beside(options().start(START), JOBS, set, table.as_bytes()) {
        Ok(document) => panic!("read as {}", line_outline(&document)),
        Err(error) => error.to_string(),
    };
    for part in parts.iter().chain(&["side.csv"]) {
        assert!(message.contains(part), "{part:?} is not in: {message}");
    }
}

fn with(set: Setter, table: &str) -> Document {
    beside(options().start(START), JOBS, set, table.as_bytes())
        .unwrap_or_else(|error| panic!("{error}\nin {table}"))
}

/// When a machine is open in the first nine days from [`START`], as in `Mon 2 06:00-14:00`.
fn openings(document: &Document, machine: usize) -> String {
    let units = document.units();
    let windows =
        document.instance().calendar(machine).windows(0..(9 * 24 - 6) * units.ticks_per_unit());
    let text = |time, format| units.date(time).unwrap().strftime(format).to_string();
    Vec::from_iter(windows.map(|it| text(it.start, "%a %-d %H:%M-") + &text(it.end, "%H:%M")))
        .join(", ")
}

/// Expects these openings on every machine, and no warning.
#[track_caller]
fn opens(table: &str, expected: &str) -> Document {
    let document = with(SHIFTS, table);
    assert_eq!([0, 1].map(|it| openings(&document, it)), [expected; 2], "in {table}");
    assert_eq!(warnings(&document), [""; 0], "in {table}");
    document
}

/// The document as it is read back from each format that holds a whole line.
fn copies(document: &Document) -> [Document; 2] {
    [Format::Json, Format::Xlsx].map(|format| read(document.to_bytes(format).unwrap()))
}

/// All that a line has, in the user's units.
fn line_outline(document: &Document) -> String {
    let (shop, time) = (document.instance(), |ticks| document.units().time(ticks));
    let on = |machine: Option<&str>| machine.map(|name| format!("{name} ")).unwrap_or_default();
    let mut entries = Vec::new();
    if shop.has_buffers() {
        entries.extend(shop.buffers().iter().map(|buffer| format!("buffer {buffer}")));
    }
    for row in shop.changeovers() {
        let from = row.from.unwrap_or_default();
        entries.push(format!("{}{from}>{} {}", on(row.machine), row.to, time(row.time)));
    }
    for row in shop.shifts() {
        entries.push(format!(
            "{}open {}-{}",
            on(row.machine.as_deref()),
            time(row.from),
            time(row.to)
        ));
    }
    for row in shop.downtime() {
        entries.push(format!(
            "{}closed {}-{}",
            on(row.machine.as_deref()),
            time(row.from),
            time(row.to)
        ));
    }
    for stage in shop.stages().iter().filter(|stage| !stage.is_plain()) {
        let most = stage.max_wait.map(|most| time(most).to_string()).unwrap_or_default();
        entries.push(format!("{} {} {}..{most}", stage.name, stage.mode, time(stage.min_wait)));
    }
    entries.extend(shop.frozen().iter().map(|&job| format!("frozen {}", shop.job_name(job))));
    entries.join(", ")
}
