//! Adds or changes the sheet of settings in an xlsx workbook.
//!
//! The workbook is the planner's, with formulas, formats and charts that no writer of workbooks would
//! keep. So every other part is copied as it is packed, and every other tag as it is written.

use std::io::{Cursor, Read, Write};
use std::ops::Range;

use bfsp_model::files::internal::printable;
use quick_xml::escape::escape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use rust_xlsxwriter::utility::row_col_to_cell;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::error::Cause;

pub const SHEET: &str = "Settings";

const TYPES: &str = "[Content_Types].xml";
const WORKBOOK: &str = "xl/workbook.xml";
const RELATIONS: &str = "xl/_rels/workbook.xml.rels";

/// A copy of the workbook, in which `changes` gives cells, by row and column from 0, another text. `rows` are added
/// below all others.
pub fn with_settings(
    workbook: &[u8],
    changes: &[((u32, u32), String)],
    rows: &[[String; 3]],
) -> Result<Vec<u8>, Cause> {
    let mut archive = ZipArchive::new(Cursor::new(workbook))?;
    let names = Vec::from_iter(archive.file_names().flatten().map(|name| name.to_string()));
    let mut read = |name: &str| -> Result<String, Cause> {
        let mut text = String::new();
        archive.by_name(name)?.read_to_string(&mut text)?;
        // The XML reader would skip the mark without counting its bytes.
        Ok(text.trim_start_matches('\u{feff}').to_owned())
    };
    let (book, relations) = (read(WORKBOOK)?, read(RELATIONS)?);
    let (sheets, links) = (elements(&book, "sheet")?, elements(&relations, "Relationship")?);
    let is_own = |sheet: &&Element| sheet.attribute("name").eq_ignore_ascii_case(SHEET);
    let parts = if let Some(sheet) = sheets.iter().find(is_own) {
        let link = links.iter().find(|link| link.attribute("Id") == sheet.attribute("id"));
        let target = link.ok_or("its sheet of settings has no cells")?.attribute("Target");
        let name = target.strip_prefix('/').map_or(format!("xl/{target}"), str::to_owned);
        vec![(edited(read(&name)?, changes, rows)?, name)]
    } else {
        // Strict Open XML has other namespaces, so those of a sheet that is there are taken.
        let link = links.iter().find(|link| link.attribute("Type").ends_with("/worksheet"));
        let kind = link.ok_or("it has no sheet")?.attribute("Type");
        let linking = kind.trim_end_matches("/worksheet");
        let main = match linking.contains("purl.oclc.org") {
            true => "http://purl.oclc.org/ooxml/spreadsheetml/main",
            false => "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        };
        let ids = sheets.iter().filter_map(|sheet| sheet.attribute("sheetId").parse::<u32>().ok());
        let id = u64::from(ids.max().unwrap_or(0)) + 1;
        let file = format!("worksheets/settings{id}.xml");
        let sheet = format!(
            r#"<?xml version="1.0" encoding="UTF-8"?><worksheet xmlns="{main}"><cols><col min="1" max="2" width="24" customWidth="1"/><col min="3" max="3" width="80" customWidth="1"/></cols><sheetData/></worksheet>"#
        );
        let header = ["Setting", "Value", "Any flag of bfsp-cli solve may have a row here"];
        let rows = [&[header.map(str::to_owned)], rows].concat();
        let listed = format!(
            r#"sheet xmlns:r="{linking}" name="{SHEET}" sheetId="{id}" r:id="settings{id}""#
        );
        let linked = format!(r#"Relationship Id="settings{id}" Type="{kind}" Target="{file}""#);
        let typed = format!(
            r#"Override PartName="/xl/{file}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml""#
        );
        vec![
            (with_child(read(TYPES)?, "Types", &typed)?, TYPES.to_owned()),
            (with_child(book.clone(), "sheets", &listed)?, WORKBOOK.to_owned()),
            (with_child(relations.clone(), "Relationships", &linked)?, RELATIONS.to_owned()),
            (edited(sheet, &[], &rows)?, format!("xl/{file}")),
        ]
    };
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    for (text, name) in &parts {
        copy.start_file(name, SimpleFileOptions::default())?;
        copy.write_all(text.as_bytes())?;
    }
    for name in names.iter().filter(|name| parts.iter().all(|part| part.1 != **name)) {
        copy.raw_copy_file(archive.by_name(name)?)?;
    }
    Ok(copy.finish()?.into_inner())
}

/// An element of an XML text.
struct Element<'a> {
    tag: BytesStart<'a>,
    /// Its bytes, from the opening tag to the closing one.
    bytes: Range<usize>,
}

impl Element<'_> {
    /// In whatever namespace. It is empty if there is none.
    fn attribute(&self, name: &str) -> String {
        let mut all = self.tag.attributes().flatten();
        let found = all.find(|it| it.key.local_name().into_inner() == name);
        found
            .and_then(|it| it.normalized_value(XmlVersion::Implicit1_0).ok())
            .unwrap_or_default()
            .into()
    }

    /// The `x:` of `x:sheets`, which a child needs too.
    fn prefix(&self) -> String {
        self.tag.name().prefix().map(|it| format!("{}:", it.into_inner())).unwrap_or_default()
    }

    /// The element of this text with more at its end.
    fn extended(&self, text: &str, more: &str) -> String {
        let (whole, end) =
            (&text[self.bytes.clone()], format!("</{}>", self.tag.name().into_inner()));
        match whole.strip_suffix("/>") {
            Some(open) => format!("{open}>{more}{end}"),
            None => format!("{}{more}{end}", &whole[..whole.rfind('<').unwrap_or(0)]),
        }
    }
}

/// The elements of this local name.
fn elements<'a>(text: &'a str, name: &str) -> Result<Vec<Element<'a>>, Cause> {
    let (mut reader, mut found) = (Reader::from_str(text), Vec::new());
    loop {
        let start = reader.buffer_position() as usize;
        let tag = match reader.read_event()? {
            Event::Eof => return Ok(found),
            Event::Empty(tag) if tag.local_name().into_inner() == name => tag,
            Event::Start(tag) if tag.local_name().into_inner() == name => {
                reader.read_to_end(tag.name())?;
                tag
            }
            _ => continue,
        };
        found.push(Element { tag, bytes: start..reader.buffer_position() as usize });
    }
}

fn only<'a>(text: &'a str, name: &str) -> Result<Element<'a>, Cause> {
    Ok(elements(text, name)?.pop().ok_or(format!("it is damaged, as it has no {name}"))?)
}

/// `child` is an empty element without its angle brackets.
fn with_child(mut text: String, parent: &str, child: &str) -> Result<String, Cause> {
    let parent = only(&text, parent)?;
    let extended = parent.extended(&text, &format!("<{}{child}/>", parent.prefix()));
    let bytes = parent.bytes;
    text.replace_range(bytes, &extended);
    Ok(text)
}

/// The sheet with other texts in some cells, and with more rows.
fn edited(
    mut sheet: String,
    changes: &[((u32, u32), String)],
    rows: &[[String; 3]],
) -> Result<String, Cause> {
    let x = only(&sheet, "sheetData")?.prefix();
    let place = |(row, column): (u32, u32)| row_col_to_cell(row, column as u16);
    let cell = |at, text: &str| {
        let (place, text) = (place(at), escape(printable(text)));
        format!(r#"<{x}c r="{place}" t="inlineStr"><{x}is><{x}t>{text}</{x}t></{x}is></{x}c>"#)
    };
    for (at, text) in changes {
        let old = elements(&sheet, "c")?.into_iter().find(|it| it.attribute("r") == place(*at));
        // The workbook lists its formulas in another part too.
        let is_value =
            |it: &Range<usize>| elements(&sheet[it.clone()], "f").is_ok_and(|it| it.is_empty());
        let old = old.map(|old| old.bytes).filter(is_value);
        let old =
            old.ok_or(format!("cell {} of its settings must be changed by hand", place(*at)))?;
        sheet.replace_range(old, &cell(*at, text));
    }
    // The used range is optional, and would be out of date.
    if let Some(bytes) = elements(&sheet, "dimension")?.pop().map(|it| it.bytes) {
        sheet.replace_range(bytes, "");
    }
    let old_rows = elements(&sheet, "row")?;
    let numbers = old_rows.iter().filter_map(|row| row.attribute("r").parse::<u32>().ok());
    let first = numbers.max().unwrap_or(old_rows.len() as u32);
    if first as usize + rows.len() > 1 << 20 {
        return Err("its sheet of settings has no row left".into());
    }
    let added = (first..).zip(rows).map(|(row, texts)| {
        let cells: String =
            (0..).zip(texts).map(|(column, text)| cell((row, column), text)).collect();
        format!(r#"<{x}row r="{}">{cells}</{x}row>"#, row + 1)
    });
    let data = only(&sheet, "sheetData")?;
    let (extended, bytes) = (data.extended(&sheet, &added.collect::<String>()), data.bytes);
    sheet.replace_range(bytes, &extended);
    Ok(sheet)
}
