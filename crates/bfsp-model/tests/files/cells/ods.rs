//! OpenDocument as other programs than LibreOffice write it.

use super::edited;
use crate::support::*;
use crate::workbooks::zipped;

const STYLES: &str = r#"<number:number-style style:name="N1">
<number:number number:min-integer-digits="1"/><number:text> h</number:text></number:number-style>
<number:number-style style:name="N2"><number:number number:min-integer-digits="4"/></number:number-style>
<style:style style:name="hours" style:data-style-name="N1"/>
<style:style style:name="bold" style:parent-style-name="hours"/>
<style:style style:name="padded" style:data-style-name="N2"/>"#;

fn cell(attributes: &str, shown: &str) -> String {
    format!("<table:table-cell {attributes}>{shown}</table:table-cell>")
}

fn text(text: &str) -> String {
    cell("", &format!("<text:p>{text}</text:p>"))
}

fn number(value: &str, shown: &str) -> String {
    cell(&format!("office:value=\"{value}\""), &format!("<text:p>{shown}</text:p>"))
}

/// One job with 5 minutes on Cut, and one more cell under this header.
fn ods(name: &str, header: &str, last: &str) -> Vec<u8> {
    let header = ["job", "Cut [min]", header].map(text).concat();
    let job = [name, &number("5", "5"), last].concat();
    let rows =
        [header, job].map(|row| format!("<table:table-row>{row}</table:table-row>")).concat();
    let xml =
        format!("<office:body><table:table table:name=\"S\">{rows}</table:table></office:body>");
    zipped([("content.xml".to_owned(), xml.into()), ("styles.xml".to_owned(), STYLES.into())])
}

#[test]
fn an_error_is_no_zero_in_any_language_or_type() {
    let values = ["office:value=\"0\"", "office:time-value=\"PT0S\"", "table:formula=\"of:=A1\""];
    for error in ["#DIV/0!", "#N/A", "#NV", "#¡VALOR!", "#ЗНАЧ!", "Err:502"] {
        for value in values {
            let last = cell(value, &format!("<text:p>{error}</text:p>"));
            refuses(ods(&text("a"), "Weld", &last), &["row 2, column C", "the error", error]);
        }
    }
    reads(ods(&number("41", "#A41"), "Weld", &number("7", "###")), "Cut Weld | #A41 5 7");
}

#[test]
fn a_formula_needs_a_result() {
    let due = |more: &str, shown| {
        ods(&text("a"), "due", &cell(&format!("table:formula=\"of:=B2\" {more}"), shown))
    };
    for stored in ["", "office:value-type=\"float\"", "office:value=\"0\""] {
        refuses(due(stored, ""), &["column C", "recalculate"]);
    }
    tells(&reads(due("office:value=\"0\"", "<text:p>0</text:p>"), "Cut | a 5 due 0"), "all give 0");
    reads(due("", "<text:p/>"), "Cut | a 5");
}

#[test]
fn a_format_is_told_from_the_shown_text_or_the_style() {
    let styled = |style| cell(&format!("table:style-name=\"{style}\" office:value=\"2\""), "");
    for hours in [
        number("2", "2,0 Std."),
        number("2", "2 h"),
        number("2000", "2 h"),
        styled("hours"),
        styled("bold"),
    ] {
        reads(ods(&styled("padded"), "Weld", &hours), "Cut Weld | 0002 5 120");
    }
    let columns = r#""S"><table:table-column table:number-columns-repeated="2"/>
        <table:table-column table:default-cell-style-name="hours"/>"#;
    let file = edited(&ods(&text("a"), "Weld", &number("2", "2")), &[("\"S\">", columns)]);
    reads(file, "Cut Weld | a 5 120");
    for (value, name) in
        [("58", "00058"), ("58", "PO-058"), ("58", "2026/058"), ("58007", "058-007")]
    {
        let rounded = number("1234.567", "1.234,6 min");
        reads(
            ods(&number(value, name), "Weld", &rounded),
            &format!("Cut Weld | {name} 5 1234.567"),
        );
    }
}

#[test]
fn a_date_has_a_time_of_day_only_if_one_is_shown() {
    let cases = [
        ("Due: 3 March", 2880),
        ("03:03:2026", 2880),
        ("3.3.26 00.00", 1440),
        ("3/3/26 12 AM", 1440),
    ];
    for (shown, due) in cases {
        let date = cell("office:date-value=\"2026-03-03\"", &format!("<text:p>{shown}</text:p>"));
        let shop = format!("Cut | a 5 due {due}");
        reads_with(options().start("2026-03-02"), ods(&text("a"), "due", &date), &shop);
    }
}

#[test]
fn prefixes_are_arbitrary() {
    let file = ods(&text("a"), "Weld", &number("1.25", "1"));
    let hidden = ("<a:table-row>", "<a:table-row a:visibility=\"collapse\">");
    let file = edited(&file, &[("table:", "a:"), ("office:", "table:"), ("text:", ""), hidden]);
    tells(&reads(file, "Cut Weld | a 5 1.25"), "hidden");
}

#[test]
fn a_cell_s_text_may_be_a_heading_or_a_list_but_no_comment() {
    let comment = "<office:annotation><text:p>late</text:p></office:annotation>";
    let names = [
        format!("{comment}<text:h>door</text:h>"),
        format!("<text:p>do{comment}<text:span><![CDATA[or]]></text:span></text:p>"),
        "<text:list><text:list-item><text:p>door</text:p></text:list-item></text:list>".to_owned(),
    ];
    for name in names {
        reads(ods(&cell("", &name), "due", ""), "Cut | door 5");
    }
}

#[test]
fn a_password_is_not_called_damage() {
    let manifest = b"<m:file-entry><m:encryption-data m:checksum=\"x\"/></m:file-entry>";
    for part in ["content.xml", "encrypted-package"] {
        let parts = [(part, &b"\x8f<\x01"[..]), ("META-INF/manifest.xml", manifest)];
        refuses(
            zipped(parts.map(|(name, bytes)| (name.to_owned(), bytes.to_vec()))),
            &["password"],
        );
    }
}
