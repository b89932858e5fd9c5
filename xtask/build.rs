//! Fingerprints the libraries' source, so that runs made by different code are never mixed.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::process::Command;
use std::{fs, io};

const LIBRARIES: [&str; 5] =
    ["bfsp-model", "bfsp-eval", "bfsp-heuristics", "bfsp-bnb", "bfsp-bench"];

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for library in LIBRARIES {
        let source = format!("../crates/{library}/src");
        println!("cargo::rerun-if-changed={source}");
        hash_sources(Path::new(&source), &mut hasher)?;
    }
    println!("cargo::rustc-env=SOURCE_FINGERPRINT={:08x}", hasher.finish() as u32);
    let commit = Command::new("git").args(["describe", "--always", "--dirty"]).output();
    if let Some(commit) = commit.ok().filter(|output| output.status.success()) {
        let commit = String::from_utf8_lossy(&commit.stdout);
        println!("cargo::rustc-env=SOURCE_COMMIT={}", commit.trim());
    }
    Ok(())
}

fn hash_sources(directory: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    let entries = fs::read_dir(directory)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        if path.is_dir() {
            hash_sources(&path, hasher)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            // Line by line, since a checkout's line ends depend on the system.
            fs::read_to_string(path)?.lines().for_each(|line| line.hash(hasher));
        }
    }
    Ok(())
}
