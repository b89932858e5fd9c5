//! Number formats and ISO cells in xlsx.

use bfsp_model::files::TimeUnit;
use rust_xlsxwriter::Format;

use super::edited;
use crate::support::*;
use crate::workbooks::{sheet, xlsx};

/// The table, with these numbers and formats in the columns of its second row.
fn formatted(table: &str, cells: &[(u16, f64, &str)]) -> Vec<u8> {
    let mut plan = sheet("Plan", table);
    for &(column, number, code) in cells {
        plan.write_with_format(1, column, number, &Format::new().set_num_format(code)).unwrap();
    }
    xlsx([plan])
}

#[test]
fn a_unit_in_the_format_is_the_cell_s() {
    let cases = [
        (1.5, "0.0 \"h\"", "90"),
        (1.25, "0\\ \\h", "75"),
        (1.5, "0.0 h", "90"),
        (2.0, "General\" Std.\"", "120"),
        (2.0, "\"ca. \"0\" hours\"", "120"),
        (2.0, "\"h \"0", "120"),
        (1234.567, "#,##0.0_)\"min\";[Red](0)", "1234.567"),
        (1234.0, "# ##0 \"min\"", "1234"),
        (2.0, "[<1]0\" min\";[=1]0\" hour\";0\" days\"", "2880"),
        (2.0, "[<1]h:mm;0.0\" d\"", "2880"),
        (2000.0, "0.0,\" h\"", "120"),
        (0.0, "0\" h\";;\"-\"", "0"),
        (130.0, "0\\:00", "90"),
        (0.0625, "[m]\" min\"", "90"),
        (1.5, "# ?/?", "1.5"),
        (1.5, "0%", "1.5"),
        (1.5, "0.0E+00", "1.5"),
    ];
    for (number, code, minutes) in cases {
        let file = formatted("job,Cut,Weld\na", &[(1, 5.0, "0\" min\""), (2, number, code)]);
        assert_eq!(outline(&read(file)), format!("Cut Weld | a 5 {minutes}"), "{code}");
    }
    let early = formatted("job,Cut [min],due\na,5", &[(2, -2.0, "0\" h\";(0\" h\")")]);
    reads(early, "Cut | a 5 due -120");
}

#[test]
fn an_unknown_word_in_a_format_is_a_question_unless_all_times_share_it() {
    let (minutes, hours) = ("0\" perc\"", "0\" óra\"");
    let cells = [(1, 5.0, minutes), (2, 2.0, hours)];
    refuses(formatted("job,Cut,Weld\na", &cells), &["column B", "\"perc\" is no known unit"]);
    reads(formatted("job,Cut [min],Weld [h]\na", &cells), "Cut Weld | a 5 120");
    reads(formatted("job,Cut,Weld\na", &[cells[0], (2, 2.0, minutes)]), "Cut Weld | a 5 2");
    refuses(formatted("job,Cut,due\na,5", &[(2, 12.0, "\"KW \"0")]), &["\"KW 12\""]);
    let others = [(2, 3.0, "0\" m\""), (3, 2.5, "0.00\" €\"")];
    let file = formatted("job,Cut,qty,weight\na,5", &others);
    reads_with(options().per_unit(true), file, "Cut | a 15 weight 2.5");
}

#[test]
fn one_cell_s_unit_is_not_silently_that_of_the_others() {
    let hours = [(2, 1.5, "0.0\" h\"")];
    let file = formatted("job,Cut,Weld\na,5", &hours);
    tells(&reads(&file, "Cut Weld | a 5 1.5"), "\"Cut\" has times without a unit");
    reads_with(options().unit(TimeUnit::Minutes), &file, "Cut Weld | a 5 90");
    reads("Times in minutes\n\njob,Cut,Weld\na,5,1.5 h\n", "Cut Weld | a 5 90");
}

#[test]
fn money_is_no_time_however_its_format_is_written() {
    for code in ["0.00\" €\"", "#,##0.00\\ [$€-407]", "[$$-409]0.00", "[$CHF]0.00"] {
        refuses(formatted("job,Saha,Netto\na,5", &[(2, 7.5, code)]), &["column C", "7.50"]);
        reads(formatted("job,Saha,weight\na,5", &[(2, 7.5, code)]), "Saha | a 5 weight 7.5");
    }
}

#[test]
fn a_name_is_what_its_cell_shows() {
    let cases = [
        (58.0, "000000", "000058"),
        (58.0, "\"PO-\"0000", "PO-0058"),
        (58.0, "\"2026/\"000", "2026/058"),
        (58_007.0, "000\\-000", "058-007"),
        (1_258_007.0, "00\"/\"000", "1258/007"),
        (4711.1, "0.00", "4711.10"),
        (4711.0, "#,##0.00", "4711"),
        (58.0, "_(* #,##0_);_(* \\(#,##0\\);_(* \"-\"_);_(@_)", "58"),
    ];
    for (number, code, name) in cases {
        reads(formatted("order,Cut\n,5", &[(0, number, code)]), &format!("Cut | {name} 5"));
    }
    reads(formatted("Zlecenie,Cut\n,5", &[(0, 58.0, "\"Z \"000")]), "Cut | Z 058 5");
}

#[test]
fn a_date_has_a_time_of_day_only_if_its_format_shows_hours() {
    let cases = [
        ("\"Due: \"yyyy-mm-dd", 48),
        ("dd\\:mm\\:yyyy", 48),
        ("[$-F800]dddd\\,\\ mmmm\\ dd\"th shift\"", 48),
        ("dd.mm.yyyy hh.mm", 24),
        ("d/m/yy h\"h\"mm", 24),
        ("d mmm h AM/PM", 24),
    ];
    for (code, due) in cases {
        let file = formatted("job,Cut [h],due\na,5", &[(2, 46_084.0, code)]);
        reads_with(options().start("2026-03-02"), file, &format!("Cut | a 5 due {due}"));
    }
}

#[test]
fn small_typed_times_without_shown_decimals_are_no_days() {
    let file = formatted("job,Cut,Weld\na", &[(1, 0.25, "0"), (2, 0.4, "0")]);
    reads(file, "Cut Weld | a 0.25 0.4");
}

/// A workbook in Strict Open XML, with other namespaces and a date as text.
fn strict(header: &str, iso: &str, code: &str, settings: &str) -> Vec<u8> {
    let file = formatted(&format!("job,Cut,{header}\na,5"), &[(2, 777.0, code)]);
    let replacements = [
        ("><v>777<", &*format!(" t=\"d\"><v>{iso}<")),
        ("<workbookPr", &format!("<workbookPr {settings}")),
        ("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"),
        ("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"),
    ];
    edited(&file, &replacements)
}

#[test]
fn iso_cells_hold_times_durations_and_dates() {
    let options = || options().unit(TimeUnit::Minutes).start("2026-03-02");
    let cases = [
        ("01:30:00.00000000000159875", "", 90),
        ("T01:29:59.99999999999840125", "", 90),
        ("01:30:00Z", "", 90),
        ("PT26H0M0.00000000000001S", "", 1560),
        ("P1DT2H", "", 1560),
        ("1899-12-30T01:30:00", "", 90),
        ("1899-12-31T01:30:00.000Z", "", 90),
        ("1900-01-01T02:00:00", "", 1560),
        ("1899-12-31T02:00:00", "dateCompatibility=\"0\"", 1560),
        ("1904-01-02T02:00:00", "date1904=\"1\"", 1560),
    ];
    for (iso, settings, minutes) in cases {
        let shop = format!("Cut Weld | a 5 {minutes}");
        reads_with(options(), strict("Weld", iso, "h:mm", settings), &shop);
    }
    let dates = [
        ("2026-03-02T16:59:59.99999999999", "d/m h:mm", 1020),
        ("2026-03-03", "d/m h:mm", 1440),
        ("2026-03-03T00:00:00.000", "d/m", 2880),
    ];
    for (iso, code, due) in dates {
        reads_with(options(), strict("due", iso, code, ""), &format!("Cut | a 5 due {due}"));
    }
    refuses(strict("Weld", "P1M", "h:mm", ""), &["column C", "outside the calendar"]);
}

#[test]
fn a_date_without_a_format_counts_from_the_workbook_s_epoch() {
    // 3 March 2026 is day 44,622 since 1904, and day 46,084 since 1900.
    for (serial, is_doubted) in [(44_622.5, false), (46_084.5, true)] {
        let file = formatted("job,Cut [h],due\na,5,0", &[(2, serial, "0.0")]);
        let file = edited(&file, &[("<workbookPr ", "<workbookPr date1904=\"1\" ")]);
        let document = reads_with(options().start("2026-03-02"), file, "Cut | a 5 due 36");
        assert_eq!(document.notes().iter().any(|note| note.is_warning()), is_doubted);
    }
}
