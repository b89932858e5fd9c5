#![allow(dead_code, missing_docs)]
use std::io::Read;
use std::path::Path;

use super::{Document, ReadError, ReadOptions};
use crate::{Instance, Job};

fn fault(name: &str, cause: impl std::fmt::Display) -> ReadError {
    ReadError { message: format!("{name}: {cause}") }
}

impl ReadOptions {
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Document, ReadError> {
        let name = path.as_ref().display().to_string();
        self.read_stream(std::fs::File::open(path).map_err(|error| fault(&name, error))?, &name)
    }

    pub fn read_all(&self, path: impl AsRef<Path>) -> Result<Vec<Document>, ReadError> {
        Ok(vec![self.read_path(path)?])
    }

    pub fn read_stream(&self, mut stream: impl Read, name: &str) -> Result<Document, ReadError> {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).map_err(|error| fault(name, error))?;
        self.read_bytes(&bytes, name)
    }

    pub fn read_bytes(&self, bytes: &[u8], name: &str) -> Result<Document, ReadError> {
        let mut reader = csv::Reader::from_reader(bytes);
        let header = reader.headers().map_err(|error| fault(name, error))?.clone();
        let machines = header.iter().filter(|h| !["job", "due", "weight", "release"].contains(h));
        let mut shop = Instance::builder(machines);
        for row in reader.records() {
            let row = row.map_err(|error| fault(name, error))?;
            let mut job = Job::new(&row[0], []);
            for (title, cell) in header.iter().zip(&row).skip(1) {
                let value = || cell.parse::<i64>().map_err(|error| fault(name, error));
                match title {
                    "due" if cell.is_empty() => {}
                    "due" => job.due = Some(value()?),
                    "weight" => job.weight = value()?,
                    "release" => job.release = value()?,
                    _ => job.times.push(value()?),
                }
            }
            shop = shop.job(job);
        }
        let stem = Path::new(name).file_stem().unwrap_or_default().to_string_lossy();
        Ok(Document::new(stem, shop.build().map_err(|error| fault(name, error))?))
    }
}
