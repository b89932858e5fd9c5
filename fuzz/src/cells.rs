//! The text of single cells. Each line of an input becomes one job's cell.

use bfsp_model::files::{DateOrder, DecimalMark, ReadOptions, TimeUnit};

use crate::Target;
use crate::reading::{START, as_files, check_shop};

pub const NUMBERS: Target = Target {
    name: "numbers",
    variants: 4,
    files: |_| {
        as_files(&[
            "12\n1.5\n0.333333333333333\n1e3",
            "1.234,5\n1 234\n0,25",
            "1,234.5\n1'234\n'7\n１２",
            "1:30\n26:00:15.5\n90 min\n1h 30m\n2 d",
            "0 days 01:30:00\n1 day, 2:00:00.5\nP1DT1H30.5S",
        ])
    },
    check: |variant, lines| {
        let options = ReadOptions::new();
        let options = match variant {
            0 => options,
            1 => options.unit(TimeUnit::Hours),
            2 => options.unit(TimeUnit::Milliseconds).decimal_mark(DecimalMark::Comma),
            _ => options.unit(TimeUnit::Weeks).decimal_mark(DecimalMark::Point),
        };
        check_column(options, "M2", lines)
    },
};

pub const DATES: Target = Target {
    name: "dates",
    variants: 4,
    files: |_| {
        as_files(&[
            "2026-03-13 14:30\n13 Mar 2026\nMarch 13, 2026 2:30 pm",
            "13/03/2026\n04.03.26 16:00\nn/a",
            "2026-03-13T14:30:00.5+01:00\n2026-03-14T00:00Z",
            "46094\n46094.25",
            "20260313",
            "14:30\n23:59",
        ])
    },
    check: |variant, lines| {
        let options = ReadOptions::new().start(START).unit(TimeUnit::Minutes);
        match variant {
            0 => check_column(options, "due", lines),
            1 => check_column(options.date_order(DateOrder::MonthFirst), "release", lines),
            2 => check_column(options.date_order(DateOrder::YearFirst), "due", lines),
            _ => {
                let text = String::from_utf8_lossy(lines);
                check_column(options.start(text.lines().next().unwrap_or(START)), "due", lines)
            }
        }
    },
};

fn check_column(options: ReadOptions, header: &str, lines: &[u8]) -> bool {
    let mut table = format!("job\tM1\t{header}\n");
    for (number, cell) in String::from_utf8_lossy(lines).lines().enumerate() {
        table += &format!("J{number}\t1\t{cell}\n");
    }
    check_shop(&options.delimiter('\t'), table.as_bytes())
}
