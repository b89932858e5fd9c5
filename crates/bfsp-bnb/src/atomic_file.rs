//! Replaces a file so that its path holds the old contents or the new, whole, at every moment.
//!
//! Checkpoints and the command line's outputs are both written this way.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const PARTIAL_SUFFIX: &str = ".partial";

/// Where a file is, or will be: an absolute path without symbolic links.
#[derive(Debug, PartialEq, Eq)]
pub struct AtomicFile {
    folder: PathBuf,
    path: PathBuf,
}

impl AtomicFile {
    /// Follows symbolic links, also to a file that does not exist yet, but not past a descriptor.
    ///
    /// # Errors
    /// `NotFound` if the folder is missing. Also if the path names a folder, or its links loop.
    pub fn resolve(path: &Path) -> io::Result<Self> {
        // As many as Linux follows.
        const MOST_LINKS: usize = 40;
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            let folder = folder.unwrap_or(Path::new("."));
            if !folder.is_dir() {
                let reason = format!("there is no folder {}", folder.display());
                return Err(io::Error::new(io::ErrorKind::NotFound, reason));
            }
            let is_folder = path.to_string_lossy().ends_with(std::path::is_separator);
            let name = path.file_name().filter(|_| !is_folder);
            let name = name.ok_or_else(|| io::Error::other("it names a folder"))?;
            let real_folder = folder.canonicalize()?;
            let file = Self { path: real_folder.join(name), folder: real_folder };
            match fs::read_link(&path) {
                Ok(target) if !file.is_descriptor() => path = folder.join(target),
                _ => return Ok(file),
            }
        }
        Err(io::Error::other("its links run in a circle"))
    }

    /// The resolved path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether this stands for a process's open file, as `/dev/stdout` does. That cannot be replaced.
    pub fn is_descriptor(&self) -> bool {
        self.folder == Path::new("/dev/fd")
            || self.folder.starts_with("/proc") && self.folder.ends_with("fd")
    }

    /// Checks that the folder takes the copy which [`AtomicFile::replace`] writes first.
    pub fn check_folder(&self) -> io::Result<()> {
        self.partial(File::options()).map(drop)
    }

    /// Writes a copy beside the file, then renames it. On Unix the file keeps its owner, group,
    /// mode, extended attributes and hard links.
    pub fn replace(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let (mut copy, needs_old_inode) = match fs::metadata(&self.path) {
            Ok(old) => self.partial_like(&old)?,
            Err(_) => (self.partial(File::options())?, false),
        };
        write(copy.as_file_mut())?;
        copy.as_file().sync_all()?;
        // Where the old file cannot be linked or written, the new contents matter more.
        let old = needs_old_inode.then(|| self.set_aside().ok()).flatten();
        copy.persist(&self.path)?;

        // The copy holds the path while the old inode is rewritten, so a crash tears no more than
        // the file's other names.
        let Some((mut old, aside)) = old else { return Ok(()) };
        let length = io::copy(&mut File::open(&self.path)?, &mut old)?;
        old.set_len(length)?;
        old.sync_all()?;
        fs::rename(aside.path().join("old"), &self.path)
    }

    /// A hidden name beside the file, which is no partial file's.
    pub(crate) fn lock_path(&self) -> PathBuf {
        self.folder.join(self.partial_prefix() + "lock")
    }

    /// Removes what killed processes were writing. It may be large, and nothing else would.
    pub(crate) fn remove_partials(&self) {
        let prefix = self.partial_prefix();
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if name.starts_with(&prefix) && name.ends_with(PARTIAL_SUFFIX) {
                _ = fs::remove_file(entry.path()).or_else(|_| fs::remove_dir_all(entry.path()));
            }
        }
    }

    /// Opens the file, and links it as `old` into a new folder. A link beside it would not do:
    /// one to another user's file cannot be removed again from a folder such as `/tmp`.
    fn set_aside(&self) -> io::Result<(File, tempfile::TempDir)> {
        let aside = partial_name(&self.partial_prefix()).tempdir_in(&self.folder)?;
        fs::hard_link(&self.path, aside.path().join("old"))?;
        Ok((File::options().write(true).open(&self.path)?, aside))
    }

    /// An empty copy, and whether only the old inode has the file's owner or its other names.
    #[cfg(unix)]
    fn partial_like(&self, old: &fs::Metadata) -> io::Result<(tempfile::NamedTempFile, bool)> {
        use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};

        // Private from the start, since whoever has opened a file can read it after a `chmod`.
        let copy = self.partial(File::options().mode(0o600).clone())?;
        // Some file systems have none of these, which is no reason to lose the contents.
        _ = fchown(&copy, None, Some(old.gid()));
        _ = fchown(&copy, Some(old.uid()), None);
        for name in xattr::list(&self.path).into_iter().flatten() {
            if let Ok(Some(value)) = xattr::get(&self.path, &name) {
                _ = xattr::set(&copy, &name, &value);
            }
        }
        let new = copy.as_file().metadata()?;
        let mode = if new.gid() == old.gid() { old.mode() } else { old.mode() & !0o070 };
        _ = copy.as_file().set_permissions(fs::Permissions::from_mode(mode));
        Ok((copy, old.nlink() > 1 || (new.uid(), new.gid()) != (old.uid(), old.gid())))
    }

    #[cfg(not(unix))]
    fn partial_like(&self, _: &fs::Metadata) -> io::Result<(tempfile::NamedTempFile, bool)> {
        Ok((self.partial(File::options())?, false))
    }

    /// A new file in the same folder, since a rename is atomic only within one file system.
    fn partial(&self, mut options: fs::OpenOptions) -> io::Result<tempfile::NamedTempFile> {
        options.write(true).create_new(true);
        partial_name(&self.partial_prefix()).make_in(&self.folder, |path| options.open(path))
    }

    fn partial_prefix(&self) -> String {
        // File systems take 255 bytes, and a partial file's name adds 21.
        const LONGEST_NAME: usize = 234;
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        format!(".{}.bfsp-", &name[..name.floor_char_boundary(LONGEST_NAME)])
    }
}

fn partial_name(prefix: &str) -> tempfile::Builder<'_, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(prefix).suffix(PARTIAL_SUFFIX);
    builder
}
