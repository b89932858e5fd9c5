//! The XML of an OpenDocument spreadsheet. The archive is built here, so that its checksums hold.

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

pub const ODS: Target = Target {
    name: "ods",
    variants: 1,
    files: |_| as_files(&[CONTENT]),
    check: |_, content| {
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        archive.start_file("content.xml", stored).unwrap();
        archive.write_all(content).unwrap();
        let options = ReadOptions::new().start(START).unit(TimeUnit::Minutes);
        check_shop(&options, archive.finish().unwrap().get_ref())
    },
};
