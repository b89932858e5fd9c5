//! Keeps a second run off a checkpoint.
//!
//! Each save puts a new file in the checkpoint's place, so the lock is on an empty file beside it. The
//! system releases it when the process ends, so one that a killed run leaves behind holds nobody up.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

/// Some file systems give an open file another inode number than its path, so no attempt would succeed.
const MOST_ATTEMPTS: usize = 8;

pub(super) struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    /// There is none if the folder takes no file, so that nothing can be saved anyway, or if its file
    /// system has no locks.
    pub fn take(path: PathBuf) -> Result<Option<Self>, String> {
        for _ in 0..MOST_ATTEMPTS {
            // One that another user's run has made may be closed to writing.
            let created = File::options().append(true).create(true).open(&path);
            let Ok(file) = created.or_else(|_| File::open(&path)) else { return Ok(None) };
            match file.try_lock() {
                Ok(()) if is_at(&file, &path) => return Ok(Some(Self { path, _file: file })),
                // The run before has removed it since it was opened.
                Ok(()) => {}
                Err(TryLockError::WouldBlock) => {
                    return Err(
                        "another run is using it; let that end, or name another file".into()
                    );
                }
                Err(TryLockError::Error(_)) => {
                    _ = fs::remove_file(&path);
                    return Ok(None);
                }
            }
        }
        Ok(None)
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.path);
    }
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;

    file.metadata().ok().map(|it| it.ino()) == path.metadata().ok().map(|it| it.ino())
}

#[cfg(not(unix))]
fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}
