//! The XML of an OpenDocument spreadsheet, and the formats and dates of Excel's cells.
//!
//! The archive is built here, so that its checksums hold.

use std::io::{Cursor, Write};

use bfsp_model::files::{ReadOptions, TimeUnit};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::Target;
use crate::reading::{START, as_files, check_shop};

const CONTENT: &str = r#"<office:document-content
 xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
 xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
 xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><office:body><office:spreadsheet>
<table:table table:name="Plan"><table:table-column table:visibility="collapse"/><table:table-row>
<table:table-cell><text:p>job</text:p></table:table-cell>
<table:table-cell><text:p>M<text:s text:c="2"/>1</text:p></table:table-cell>
<table:table-cell><text:p>M2</text:p></table:table-cell>
<table:table-cell><text:p>due</text:p></table:table-cell></table:table-row><table:table-row>
<table:table-cell><text:p>R&amp;D</text:p></table:table-cell>
<table:table-cell office:value-type="float" office:value="1.5" table:number-columns-repeated="2"/>
<table:table-cell office:value-type="date" office:date-value="2026-03-02T16:00:00"
 table:number-rows-spanned="2"/></table:table-row><table:table-row table:number-rows-repeated="1">
<table:table-cell><text:p>door</text:p></table:table-cell>
<table:table-cell office:value-type="time" office:time-value="PT01H30M00S"/>
<table:table-cell table:formula="of:=2" office:value-type="float" office:value="2"/>
<table:covered-table-cell/></table:table-row></table:table>
</office:spreadsheet></office:body></office:document-content>"#;

const FORMATTED: &str = r#"<o:document-content><o:automatic-styles>
<n:number-style s:name="N"><n:number n:min-integer-digits="2"/><n:text> h</n:text></n:number-style>
<s:style s:name="A" s:data-style-name="N"/><s:style s:name="B" s:parent-style-name="A"/>
</o:automatic-styles><o:body><t:null-date t:date-value="1904-01-01"/><t:table t:name="Plan">
<t:table-column t:number-columns-repeated="2"/><t:table-column t:default-cell-style-name="B"/>
<t:table-row><t:table-cell><x:h>job</x:h></t:table-cell><t:table-cell><x:p>M1</x:p></t:table-cell>
<t:table-cell><x:p><![CDATA[M2]]><o:annotation><x:p>?</x:p></o:annotation></x:p></t:table-cell>
</t:table-row><t:table-row><t:table-cell o:value="41"><x:p>26-041</x:p></t:table-cell>
<t:table-cell o:value="1234.5"><x:p>1.234,50 min</x:p></t:table-cell><t:table-cell o:value="2"/>
<t:table-cell t:formula="of:=1/0" o:value="0"><x:p>#DIV/0!</x:p></t:table-cell></t:table-row>
</t:table></o:body></o:document-content>"#;

pub const ODS: Target = Target {
    name: "ods",
    variants: 1,
    files: |_| as_files(&[CONTENT, FORMATTED]),
    check: |_, content| check_workbook(&archive([("content.xml", content)])),
};

/// The first line is a number format, and the second a number or an ISO date. The variant picks
/// their column.
pub const FORMATS: Target = Target {
    name: "formats",
    variants: 3,
    files: |_| {
        as_files(&[
            "00000\n41",
            "#,##0.00\\ \"h\"_);[Red](0 \"h\");\"-\";@\n1.5",
            "[<60]General\" s\";[>=1000]0.0,\" min\";# ?/?\n2500",
            "\"PO-\"000\\-000\n41007",
            "[h]:mm\n1.25",
            "[$-407]dd\\:mm\\:yyyy hh\"h\"\n2026-03-13T14:30:00.00000000001Z",
            "0\n0.0625",
            "h:mm\nP1DT2H30.5S",
        ])
    },
    check: check_format,
};

fn check_format(variant: u8, input: &[u8]) -> bool {
    let text = escaped(&String::from_utf8_lossy(input));
    let (code, value) = text.split_once('\n').unwrap_or((&text, "1"));
    let kind = if value.parse::<f64>().is_ok() { "n" } else { "d" };
    let mut cells = [0, 1, 2].map(|_| "<c><v>7</v></c>".to_owned());
    cells[usize::from(variant)] = format!(r#"<c s="1" t="{kind}"><v>{value}</v></c>"#);
    let header = ["job", "M1", "due"].map(|name| format!(r#"<c t="str"><v>{name}</v></c>"#));
    let rows = format!("<row>{}</row><row>{}</row>", header.concat(), cells.concat());
    let styles = format!(
        r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="{}"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>"#,
        code.replace('"', "&quot;")
    );
    check_workbook(&xlsx(&[("Plan", rows)], &styles))
}

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

/// A workbook of sheets, each given by its name and the XML of its rows.
pub fn xlsx(sheets: &[(&str, String)], styles: &str) -> Vec<u8> {
    let link = |id: usize, kind: &str, target: &str| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!(r#"<Relationship Id="r{id}" Type="{kinds}/{kind}" Target="{target}"/>"#)
    };
    let (mut names, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (id, (name, rows)) in sheets.iter().enumerate() {
        names += &format!(r#"<sheet name="{name}" r:id="r{id}"/>"#);
        links += &link(id, "worksheet", &format!("worksheets/{id}.xml"));
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        parts.push((format!("xl/worksheets/{id}.xml"), sheet));
    }
    let root = link(0, "officeDocument", "xl/workbook.xml");
    let common = [
        ("[Content_Types].xml", String::new()),
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml", format!("<workbook><sheets>{names}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml", styles.to_owned()),
    ];
    parts.extend(common.map(|(name, content)| (name.to_owned(), content)));
    archive(parts.iter().map(|(name, content)| (name.as_str(), content.as_bytes())))
}

pub fn archive<'a>(parts: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, content) in parts {
        archive.start_file(name, stored).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn check_workbook(file: &[u8]) -> bool {
    check_shop(&ReadOptions::new().start(START).unit(TimeUnit::Minutes), file)
}
