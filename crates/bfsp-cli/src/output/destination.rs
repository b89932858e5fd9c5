//! Files to write: checked before the work starts, and replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use crate::failure::Failure;
use crate::input::is_stdin;
use crate::terminal;

/// The files that a command reads or writes, so that no two of them are one file.
#[derive(Default)]
pub struct Claims(Vec<Claim>);

struct Claim {
    role: &'static str,
    /// Identifies a file that does not exist yet.
    resolved: Option<PathBuf>,
    /// Identifies one that does, under any of its names.
    handle: Option<Handle>,
}

/// A path that can be written.
pub struct Destination {
    given: PathBuf,
    resolved: PathBuf,
}

impl Claims {
    /// Protects the files that are read. Standard input may be a file too.
    pub fn reading(input: &Path, order: Option<&PathBuf>) -> Result<Self, Failure> {
        if is_stdin(input) && order.is_some_and(|order| is_stdin(order)) {
            return Err(Failure::input("standard input cannot hold both the shop and the order"));
        }
        let claim = |path: &Path, role| {
            let handle = if is_stdin(path) { Handle::stdin().ok() } else { handle(path) };
            Claim { role, resolved: None, handle }
        };
        let order = order.map(|order| claim(order, "the input that gives the order"));
        Ok(Self([claim(input, "the input")].into_iter().chain(order).collect()))
    }

    /// Checks that `path` can be written and is no other file of this command.
    pub fn write(&mut self, path: &Path, role: &'static str) -> Result<Destination, Failure> {
        let refuse = |reason: String| Failure::input(cannot_write(path, reason));
        let resolved = resolve(path).map_err(|error| refuse(error.to_string()))?;
        let handle = handle(path);
        let is_same = |claim: &&Claim| {
            claim.resolved.as_ref() == Some(&resolved) || handle.is_some() && claim.handle == handle
        };
        if let Some(claim) = self.0.iter().find(is_same) {
            return Err(refuse(format!("it is also {}; choose another name", claim.role)));
        }
        let destination = Destination { given: path.to_owned(), resolved: resolved.clone() };
        destination.probe().map_err(|error| refuse(error.to_string()))?;
        self.0.push(Claim { role, resolved: Some(resolved), handle });
        Ok(destination)
    }
}

impl Destination {
    /// Replaces the file. If that fails, whatever stood there is left as it was.
    pub fn write(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.replace(write).map_err(|error| Failure::system(cannot_write(&self.given, error)))?;
        terminal::say(format_args!("wrote {}", self.given.display()));
        Ok(())
    }

    fn replace(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let fill = |file: &File| {
            let mut buffer = BufWriter::with_capacity(1 << 16, file);
            write(&mut buffer).and_then(|()| buffer.flush())
        };
        let existing = fs::metadata(&self.given).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            // A pipe or a device is written to; renaming over it would remove it.
            return fill(&File::options().write(true).open(&self.given)?);
        }
        let temporary = self.temporary()?;
        if let Some(existing) = existing {
            // Some file systems have no permissions, which is no reason to lose the result.
            let _ = temporary.as_file().set_permissions(existing.permissions());
        }
        fill(temporary.as_file())?;
        temporary.as_file().sync_data()?;
        temporary.persist(&self.resolved).map(drop).map_err(|failed| failed.error)
    }

    fn probe(&self) -> io::Result<()> {
        match fs::metadata(&self.given) {
            Ok(existing) if existing.is_dir() => Err(io::Error::other("it is a folder")),
            Ok(existing) if !existing.is_file() => Ok(()),
            Ok(existing) if existing.permissions().readonly() => {
                Err(io::Error::other("it is read-only"))
            }
            // On Windows this notices a workbook that is open in a spreadsheet program.
            Ok(_) => File::options().write(true).open(&self.given).and(self.temporary()).map(drop),
            Err(error) if error.kind() == io::ErrorKind::NotFound => self.temporary().map(drop),
            Err(error) => Err(error),
        }
    }

    /// A new file beside the destination, since a rename is atomic only within one file system.
    fn temporary(&self) -> io::Result<NamedTempFile> {
        // Opened by hand, it gets the permissions of an ordinary new file.
        tempfile::Builder::new()
            .prefix(".bfsp-")
            .make_in(folder_of(&self.resolved), |path| File::create_new(path))
    }
}

fn cannot_write(path: &Path, reason: impl std::fmt::Display) -> String {
    format!("cannot write {}: {reason}", path.display())
}

/// Opens regular files only: opening a pipe would wait for its other end.
fn handle(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The absolute path without links, also where the file, or a link's target, does not exist yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = folder_of(&path);
        if let Ok(target) = fs::read_link(&path) {
            path = folder.join(target);
            continue;
        }
        if !folder.is_dir() {
            return Err(io::Error::other(format!("there is no folder {}", folder.display())));
        }
        let is_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        let name = path.file_name().filter(|_| !is_folder);
        let name = name.ok_or_else(|| io::Error::other("it names a folder"))?;
        return Ok(folder.canonicalize()?.join(name));
    }
    Err(io::Error::other("its links run in a circle"))
}
