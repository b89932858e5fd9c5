//! Looks through a zipped workbook before it is parsed.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use zip::ZipArchive;

use super::sheet::{HIDDEN_CELLS, damaged, has_password};
use crate::files::message::{ReadError, ReadResult, Report};
use crate::limits::MAX_FILE_BYTES;

pub type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// No tag of a row or a column is longer.
const LONGEST_TAG: u64 = 4096;

/// What the tags of all parts show, and the Excel parser does not report.
#[derive(Default)]
pub struct Findings {
    pub has_formulas: bool,
    hides_cells: bool,
    is_encrypted: bool,
}

/// Checks the declared size against the limit and each part against its declared size, refuses a
/// password, and makes a note of hidden cells.
pub fn inspect(archive: &mut Archive, report: &Report) -> ReadResult<Findings> {
    let (mut total, mut findings) = (0_u64, Findings::default());
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(damaged)?;
        if part.encrypted() {
            return Err(has_password());
        }
        total = total.saturating_add(part.size());
    }
    if total > MAX_FILE_BYTES {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(ReadError::new(format!(
            "the workbook unpacks to more than the limit of {limit} MB; save its table as CSV"
        )));
    }
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let most = part.size() + 1;
        let mut part = part.take(most);
        findings.scan(&mut part).map_err(damaged)?;
        if part.limit() == 0 {
            return Err(damaged("a part is larger than it declares"));
        }
    }
    if findings.is_encrypted {
        return Err(has_password());
    }
    if findings.hides_cells {
        report.note(HIDDEN_CELLS);
    }
    Ok(findings)
}

impl Findings {
    /// Reads the part to its end. It need not be XML.
    fn scan(&mut self, part: impl Read) -> io::Result<()> {
        let (mut part, mut tag) = (BufReader::new(part), Vec::new());
        let marks = ["hidden=\"1\"", "hidden=\"true\"", "=\"collapse\"", "=\"filter\""];
        while part.by_ref().take(LONGEST_TAG).read_until(b'<', &mut tag)? > 0 {
            let name = tag.split(|byte| byte.is_ascii_whitespace() || b"/>".contains(byte)).next();
            match name.and_then(|name| name.rsplit(|&byte| byte == b':').next()) {
                Some(b"row" | b"col" | b"table-row" | b"table-column") => {
                    let tag = String::from_utf8_lossy(&tag);
                    self.hides_cells |= marks.iter().any(|mark| tag.contains(mark));
                }
                Some(b"f") => self.has_formulas = true,
                Some(b"encryption-data") => self.is_encrypted = true,
                _ => {}
            }
            tag.clear();
        }
        Ok(())
    }
}
