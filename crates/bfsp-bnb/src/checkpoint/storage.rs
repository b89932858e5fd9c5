//! Reads a checkpoint's file, and replaces it so that a crash leaves the old one or the new.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use super::format::MAGIC;
use super::lock::Lock;
use crate::atomic_file::AtomicFile;

pub(super) struct Storage {
    file: AtomicFile,
    _lock: Option<Lock>,
}

impl Storage {
    pub fn new(path: &Path) -> Result<Self, String> {
        check_regular(path)?;
        // A descriptor cannot be replaced, but the file that it has open can.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let file = AtomicFile::resolve(&path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => "its folder does not exist".to_owned(),
            _ => error.to_string(),
        })?;
        Ok(Self { _lock: Lock::take(file.lock_path())?, file })
    }

    pub fn read(&self) -> Result<Option<Vec<u8>>, String> {
        read(self.file.path())
    }

    pub fn replace(&self, bytes: &[u8]) -> io::Result<()> {
        self.file.replace(|file| file.write_all(bytes))
    }

    pub fn sweep(&self) {
        self.file.remove_partials();
    }
}

pub(super) fn check_regular(path: &Path) -> Result<(), String> {
    if path.exists() && !path.is_file() {
        Err("it is not a regular file".to_owned())
    } else {
        Ok(())
    }
}

/// A file's bytes, if there is a file.
pub(super) fn read(path: &Path) -> Result<Option<Vec<u8>>, String> {
    let unreadable = |error: io::Error| format!("it cannot be read: {error}");
    let mut file = match File::open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        opened => opened.map_err(unreadable)?,
    };
    // The start comes first, so that a large file of another kind is not read whole.
    let mut bytes = Vec::new();
    (&mut file).take(MAGIC.len() as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    if !MAGIC.starts_with(&bytes) {
        return Err("it is not a checkpoint".to_owned());
    }
    file.read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(Some(bytes))
}
