//! What an xls file holds and its parser does not report: number formats, formulas that await
//! calculation, and hidden cells. The records are those of Microsoft's specification MS-XLS.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use cfb::CompoundFile;
use encoding_rs::{UTF_16LE, WINDOWS_1252};

use crate::files::message::ReadResult;
use crate::files::source::workbook::formulas::{Calculation, Position};
use crate::files::source::workbook::number_format::NumberFormat;
use crate::files::source::workbook::sheet::has_password;

const FORMULA: u16 = 0x0006;
const EOF: u16 = 0x000a;
const DATE_1904: u16 = 0x0022;
const FILE_PASS: u16 = 0x002f;
const UNCALCED: u16 = 0x005e;
const COL_INFO: u16 = 0x007d;
const BOUND_SHEET: u16 = 0x0085;
const MUL_RK: u16 = 0x00bd;
const XF: u16 = 0x00e0;
const NUMBER: u16 = 0x0203;
const ROW: u16 = 0x0208;
const RK: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const BOF: u16 = 0x0809;

/// The built-in formats that change what a cell means: percentages, and a date with a time of day.
const BUILT_IN: [(u16, &str); 3] = [(9, "0%"), (10, "0.00%"), (22, "m/d/yy h:mm")];

#[derive(Default)]
pub struct Records {
    stream: Vec<u8>,
    /// Where each sheet begins in the stream.
    offsets: Vec<usize>,
    /// The number of each style's format.
    styles: Vec<u16>,
    formats: HashMap<u16, NumberFormat>,
    /// Whether its dates count from 1904.
    pub is_1904: bool,
}

#[derive(Default)]
pub struct SheetDetails {
    /// The style of each number.
    pub styles: HashMap<Position, u16>,
    pub formulas: Vec<(Position, Calculation)>,
    pub hides_cells: bool,
}

impl Records {
    /// Refuses only a password: it is for the parser to say how a file is damaged.
    pub fn open(bytes: &[u8]) -> ReadResult<Self> {
        let mut this = Self::default();
        let Ok(mut file) = CompoundFile::open(Cursor::new(bytes)) else { return Ok(this) };
        // An xlsx file with a password is wrapped in the same container.
        if file.exists("EncryptedPackage") {
            return Err(has_password());
        }
        if let Ok(stream) = file.open_stream("Workbook").or_else(|_| file.open_stream("Book")) {
            _ = stream.take(bytes.len() as u64).read_to_end(&mut this.stream);
        }
        this.formats.extend(BUILT_IN.map(|(number, code)| (number, NumberFormat::parse(code))));
        let mut has_unicode = true;
        for (kind, data) in records(&this.stream) {
            let word = |offset| word(data, offset);
            match kind {
                BOF => has_unicode = word(0) >= 0x0600,
                DATE_1904 => this.is_1904 = word(0) == 1,
                FILE_PASS => return Err(has_password()),
                BOUND_SHEET => this.offsets.push(usize::from(word(2)) << 16 | usize::from(word(0))),
                XF => this.styles.push(word(2)),
                FORMAT => {
                    let is_wide = has_unicode && word(4) & 1 == 1;
                    let text = data.get(if has_unicode { 5 } else { 3 }..).unwrap_or_default();
                    let encoding = if is_wide { UTF_16LE } else { WINDOWS_1252 };
                    let code = encoding.decode_without_bom_handling(text).0;
                    this.formats.insert(word(0), NumberFormat::parse(&code));
                }
                _ => {}
            }
        }
        Ok(this)
    }

    pub fn format(&self, style: u16) -> Option<&NumberFormat> {
        self.formats.get(self.styles.get(usize::from(style))?)
    }

    pub fn sheet(&self, index: usize) -> SheetDetails {
        let (mut sheet, mut is_uncalculated) = (SheetDetails::default(), false);
        let stream = self.offsets.get(index).and_then(|&offset| self.stream.get(offset..));
        for (kind, data) in records(stream.unwrap_or_default()) {
            let word = |offset| word(data, offset);
            let (row, column) = (word(0).into(), word(2).into());
            match kind {
                NUMBER | RK | FORMULA => _ = sheet.styles.insert((row, column), word(4)),
                // Six bytes for each cell, and then the last one's column.
                MUL_RK => sheet.styles.extend(
                    (column..)
                        .zip((4..data.len().saturating_sub(2)).step_by(6))
                        .map(|(column, offset)| ((row, column), word(offset))),
                ),
                UNCALCED => is_uncalculated = true,
                ROW => sheet.hides_cells |= word(12) & 0x20 != 0,
                COL_INFO => sheet.hides_cells |= word(8) & 1 != 0,
                _ => {}
            }
            if kind == FORMULA {
                // Some programs ask for calculation on load although they have computed the result.
                let is_marked = is_uncalculated || word(14) & 2 != 0;
                let calculation = if is_marked { Calculation::Unsure } else { Calculation::Done };
                sheet.formulas.push(((row, column), calculation));
            }
        }
        sheet
    }
}

/// The kind and the data of each record of one substream, without the charts that are nested in it.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0_usize;
    std::iter::from_fn(move || {
        loop {
            let (kind, length) = (word(stream, 0), word(stream, 2));
            let (data, rest) = stream.get(4..)?.split_at_checked(length.into())?;
            stream = rest;
            match kind {
                BOF => depth += 1,
                EOF if depth <= 1 => return None,
                EOF => depth -= 1,
                _ => {}
            }
            if depth <= 1 {
                return Some((kind, data));
            }
        }
    })
}

/// Little-endian, and 0 past the end.
fn word(data: &[u8], offset: usize) -> u16 {
    data.get(offset..).and_then(<[u8]>::first_chunk).map_or(0, |&pair| u16::from_le_bytes(pair))
}
