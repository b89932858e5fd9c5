//! A table of settings, and the XML of a workbook into which one is written.

use bfsp_cli::InputSettings;
use bfsp_cli::internal::with_settings;
use bfsp_model::files::ReadOptions;

use crate::Target;
use crate::reading::{as_files, check_shop, with_file};
use crate::workbooks::archive;

const JOBS: &[u8] = b"job,Qty,Cut,Asetus,Weld,Priority,due\na,2,5,1,3,High,12\nb,1,2,0,6,Low,10\n";

pub const SETTINGS: Target = Target {
    name: "settings",
    variants: 1,
    files: |_| {
        as_files(&[
            "Setting,Value\nper unit,yes\nunit,min\nmachines,\"Cut,Weld\"\nobjective,flow time\nseed,7",
            "Plan\n--strict\npriority-weights;High=3,Low=0.5\nignore column;Asetus\nbuffers;1\npin;a=2",
            "start|unit|time-limit|scenario|header-row\n2026-03-02 06:00|h|5|2|1",
            "machines\tCut\nsetup-columns\tAsetus\nbase-quantity-column\tWeld\nquantity-column\tQty",
        ])
    },
    check: |_, table| {
        // Only files in the empty folder of the table may be named.
        if table.iter().any(|byte| b"/\\".contains(byte)) {
            return false;
        }
        with_file(table, |path| {
            let options = ReadOptions::new().settings(path);
            let is_read = check_shop(&options, JOBS);
            is_read && InputSettings::default().reading(options).read(JOBS, "shop", |_| {}).is_ok()
        })
    },
};

const PARTS: [(&str, &str); 4] = [
    (
        "xl/worksheets/1.xml",
        r#"<x:worksheet><x:dimension ref="A1"/><x:sheetData><x:row r="1"><x:c r="A1"/>
        <x:c r="B1"><x:v>1</x:v></x:c></x:row></x:sheetData></x:worksheet>"#,
    ),
    (
        "xl/workbook.xml",
        r#"<workbook><sheets><sheet name="Settings" sheetId="1" r:id="a"/></sheets></workbook>"#,
    ),
    (
        "xl/_rels/workbook.xml.rels",
        r#"<Relationships><Relationship Id="a" Type="x/worksheet" Target="worksheets/1.xml"/></Relationships>"#,
    ),
    ("[Content_Types].xml", "\u{feff}<Types/>"),
];

/// The variant picks the part that the input stands for, and whether the sheet is there already.
pub const SETTINGS_SHEET: Target = Target {
    name: "settings-sheet",
    variants: 2 * PARTS.len() as u8,
    files: |variant| as_files(&[PARTS[usize::from(variant / 2)].1]),
    check: |variant, part| {
        let mut parts = PARTS.map(|(name, text)| (name, text.to_owned()));
        parts[usize::from(variant / 2)].1 = String::from_utf8_lossy(part).into();
        if variant % 2 == 1 {
            parts[1].1 = parts[1].1.replace("Settings", "Orders");
        }
        let workbook = archive(parts.iter().map(|(name, text)| (*name, text.as_bytes())));
        let rows = [["seed", "<7>", ""].map(str::to_owned)];
        with_settings(&workbook, &[((0, 1), "a & b".into())], &rows).is_ok()
    },
};
