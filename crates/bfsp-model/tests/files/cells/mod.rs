//! What a cell means, beyond its bare value.

mod formats;
mod formulas;
mod ods;
mod text;

use std::io::{Cursor, Read};

use crate::workbooks::zipped;

/// The workbook with these replacements made in its parts, each at least once.
fn edited(workbook: &[u8], replacements: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(Cursor::new(workbook)).unwrap();
    let mut parts = Vec::new();
    for index in 0..archive.len() {
        let (mut part, mut text) = (archive.by_index(index).unwrap(), String::new());
        part.read_to_string(&mut text).unwrap();
        parts.push((part.name().unwrap().to_string(), text));
    }
    for (old, new) in replacements {
        assert!(parts.iter().any(|part| part.1.contains(old)), "{old} is missing");
        parts.iter_mut().for_each(|part| part.1 = part.1.replace(old, new));
    }
    zipped(parts.into_iter().map(|(name, text)| (name, text.into_bytes())))
}
