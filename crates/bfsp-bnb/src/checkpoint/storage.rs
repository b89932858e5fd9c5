//! Reads a checkpoint's file, and replaces it so that a crash leaves the old one or the new.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use super::format::MAGIC;

const PARTIAL_SUFFIX: &str = ".partial";

pub(super) struct Storage {
    folder: PathBuf,
    name: OsString,
}

impl Storage {
    pub fn new(path: &Path) -> Result<Self, String> {
        // Through a link, it is the link's target that gets replaced.
        let path = fs::canonicalize(path)
            .or_else(|_| std::path::absolute(path))
            .map_err(|error| error.to_string())?;
        if path.exists() && !path.is_file() {
            return Err("it is not a regular file".to_owned());
        }
        match path.parent().zip(path.file_name()) {
            Some((folder, name)) if folder.is_dir() => {
                Ok(Self { folder: folder.into(), name: name.into() })
            }
            _ => Err("its folder does not exist".to_owned()),
        }
    }

    /// The file's bytes, if there is a file.
    pub fn read(&self) -> Result<Option<Vec<u8>>, String> {
        let unreadable = |error: io::Error| format!("it cannot be read: {error}");
        let mut file = match File::open(self.folder.join(&self.name)) {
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

    pub fn replace(&self, bytes: &[u8]) -> io::Result<()> {
        let mut partial = tempfile::Builder::new()
            .prefix(&self.partial_prefix())
            .suffix(PARTIAL_SUFFIX)
            .make_in(&self.folder, |path| File::create_new(path))?;
        partial.as_file_mut().write_all(bytes)?;
        partial.as_file().sync_all()?;
        partial.persist(self.folder.join(&self.name))?;
        Ok(())
    }

    /// Removes what killed runs were writing. It may be large, and nothing else would.
    pub fn sweep(&self) {
        let prefix = self.partial_prefix();
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let name = entry.file_name();
            let name = name.as_encoded_bytes();
            if name.starts_with(prefix.as_encoded_bytes())
                && name.ends_with(PARTIAL_SUFFIX.as_bytes())
            {
                _ = fs::remove_file(entry.path());
            }
        }
    }

    fn partial_prefix(&self) -> OsString {
        [".".as_ref(), self.name.as_os_str(), ".bfsp-".as_ref()].into_iter().collect()
    }
}
