//! `trials.jsonl`: a line for each finished run, so that a stopped suite goes on where it was.

use std::collections::HashMap;
use std::fs::{self, File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::{Record, Trial};

/// Lines are only ever added. A record is used again only by the same code on the same hardware,
/// so a line of another release, or one that a kill tore, is passed over.
pub struct Log {
    path: PathBuf,
    file: File,
    records: HashMap<String, Record>,
}

fn key(version: &str, trial: &Trial) -> String {
    format!("{version} {trial:?}")
}

impl Log {
    pub fn open(directory: &Path, hardware: &str) -> Result<Self> {
        let path = directory.join("trials.jsonl");
        let failed = || format!("cannot use {}", path.display());
        fs::create_dir_all(directory).with_context(failed)?;
        let file = File::options().read(true).append(true).create(true).open(&path);
        let mut file = file.with_context(failed)?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            bail!("another process is writing {}; give each its own directory", path.display());
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).with_context(failed)?;
        if bytes.last().is_some_and(|&byte| byte != b'\n') {
            file.write_all(b"\n").with_context(failed)?;
        }
        let records = bytes
            .split(|&byte| byte == b'\n')
            .filter_map(|line| serde_json::from_slice::<Record>(line).ok())
            .filter(|record| record.hardware == hardware)
            .map(|record| (key(&record.version, &record.trial), record));
        Ok(Self { records: records.collect(), path, file })
    }

    pub fn find(&self, version: &str, trial: &Trial) -> Option<&Record> {
        self.records.get(&key(version, trial))
    }

    /// In no order.
    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.records.values()
    }

    pub fn append(&mut self, record: Record) -> Result<()> {
        let line = serde_json::to_string(&record)? + "\n";
        let written = self.file.write_all(line.as_bytes());
        written.with_context(|| format!("cannot write {}", self.path.display()))?;
        self.records.insert(key(&record.version, &record.trial), record);
        Ok(())
    }
}
