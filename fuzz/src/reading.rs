//! What must hold whenever a shop is read.

use std::fs;
use std::path::PathBuf;

use bfsp_model::files::{Format, ReadOptions};
use tempfile::TempDir;

/// A Monday.
pub const START: &str = "2026-03-02 06:00";

/// The cause that the reader of workbooks gives in place of a panic. Only the whole of it counts,
/// as other causes quote the input, into which a fuzzer copies any text that it sees compared.
const CAUGHT_PANIC: &str =
    "the workbook is damaged and cannot be read (its parts contradict each other)";

/// Whether the file is read as a shop.
pub fn check_shop(options: &ReadOptions, file: &[u8]) -> bool {
    let document = match options.read_bytes(file, "shop") {
        Ok(document) => document,
        Err(error) => {
            check_line(&error.to_string());
            assert_ne!(error.cause(), CAUGHT_PANIC);
            return false;
        }
    };
    check_line(document.summary());
    document.notices().iter().for_each(|notice| check_line(notice));
    // Writing reads the result back and compares it. JSON refuses only fractions that are too fine.
    if let Err(error) = document.to_bytes(Format::Json) {
        assert!(error.to_string().contains("too many digits"), "{error}");
    }
    for format in [Format::Csv, Format::Reldue] {
        _ = document.to_bytes(format).inspect_err(|error| check_line(&error.to_string()));
    }
    true
}

fn check_line(message: &str) {
    assert!(!message.is_empty() && !message.contains(char::is_control), "{message:?}");
}

pub fn as_files(texts: &[&str]) -> Vec<Vec<u8>> {
    texts.iter().map(|text| text.as_bytes().to_vec()).collect()
}

/// Runs `action` on a file with these contents, in a folder that is then removed.
pub fn with_file<T>(contents: &[u8], action: impl FnOnce(PathBuf) -> T) -> T {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("file");
    fs::write(&path, contents).unwrap();
    action(path)
}
