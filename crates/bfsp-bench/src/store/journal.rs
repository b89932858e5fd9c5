use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::{Manifest, StoreError, manifest, rows};
use crate::{Experiment, ExperimentError, Run};

/// An experiment's directory, open for more runs.
#[derive(Debug)]
pub struct Journal {
    manifest: Manifest,
    earlier: Vec<Run>,
    file: Mutex<File>,
}

impl Journal {
    /// Creates the directory, or opens it to resume and drops a torn last line.
    ///
    /// # Errors
    /// If it holds runs of other settings or of another shard, is damaged or is in use.
    pub fn open(directory: &Path, mut manifest: Manifest) -> Result<Self, StoreError> {
        fs::create_dir_all(directory).map_err(|error| StoreError::at(directory, error))?;
        let path = directory.join(rows::FILE_NAME);
        let failed = |error| StoreError::at(&path, error);
        let mut options = File::options();
        let mut file = options.read(true).write(true).create(true).open(&path).map_err(failed)?;
        // Some cluster file systems have no locks. That is no reason not to run.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            let reason = "another process is writing it; give each its own directory";
            return Err(StoreError::at(&path, reason));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(failed)?;

        let stored = Manifest::read(directory)?;
        if !rows::HEADER.as_bytes().starts_with(bytes.trim_ascii_end()) {
            let refuse = |what: String| {
                StoreError::at(directory, format!("it holds {what}; choose another directory"))
            };
            let stored =
                stored.ok_or_else(|| refuse(format!("runs without {}", manifest::FILE_NAME)))?;
            if let Some(difference) = stored.settings.difference(&manifest.settings) {
                return Err(refuse(format!("runs made under other settings ({difference})")));
            }
            if stored.shard != manifest.shard {
                return Err(refuse(format!("shard {}, not {}", stored.shard, manifest.shard)));
            }
            manifest.add_hardware(&stored.hardware);
        }
        let (earlier, length) = rows::decode(&bytes, &path, &manifest)?;
        manifest.write(directory)?;
        file.set_len(length as u64).map_err(failed)?;
        file.seek(io::SeekFrom::End(0)).map_err(failed)?;
        if length == 0 {
            writeln!(file, "{}", rows::HEADER).map_err(failed)?;
        }
        Ok(Self { manifest, earlier, file: Mutex::new(file) })
    }

    /// Reads a directory without changing it.
    ///
    /// # Errors
    /// If it holds no experiment, or is damaged.
    pub fn read(directory: &Path) -> Result<(Manifest, Vec<Run>), StoreError> {
        let absent = || StoreError::at(directory, format!("it has no {}", manifest::FILE_NAME));
        let manifest = Manifest::read(directory)?.ok_or_else(absent)?;
        let path = directory.join(rows::FILE_NAME);
        let bytes = fs::read(&path).map_err(|error| StoreError::at(&path, error))?;
        let (runs, _) = rows::decode(&bytes, &path, &manifest)?;
        Ok((manifest, runs))
    }

    /// What is run, with the hardware of the earlier runs too.
    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// The runs that the directory held when it was opened.
    pub fn earlier_runs(&self) -> &[Run] {
        &self.earlier
    }

    /// Adds a row, in one write and without a buffer.
    ///
    /// # Errors
    /// If the system cannot write it.
    pub fn append(&self, run: &Run) -> io::Result<()> {
        let line = rows::encode(run)?;
        self.file.lock().unwrap_or_else(PoisonError::into_inner).write_all(&line)
    }

    /// Makes the shard's missing runs, calling `on_run` after each. Returns all of the shard's runs.
    ///
    /// # Errors
    /// As for [`Experiment::resume`].
    pub fn complete(
        &self,
        experiment: &Experiment,
        on_run: impl Fn(&Run) + Sync,
    ) -> Result<Vec<Run>, ExperimentError> {
        let record = |run: &Run| self.append(run).map(|()| on_run(run));
        experiment.resume_where(|index| self.manifest.shard.has(index), &self.earlier, record)
    }
}
