//! An order of the jobs that the user gives: on the command line or in a file.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail};
use bfsp_model::{Instance, Sequence};

use crate::arguments::OrderArguments;
use crate::input::is_stdin;
use crate::list;
use crate::output::{SavedSchedule, csv_name};

/// Above the saved schedule of any shop that is practical to read.
const MOST_BYTES: u64 = 2 << 30;

pub fn load(arguments: &OrderArguments, shop: &Instance) -> Result<Option<Sequence>> {
    if let Some(path) = &arguments.sequence_file {
        let sequence = read_text(path).and_then(|text| from_file(&text, shop));
        return sequence.with_context(|| path.display().to_string()).map(Some);
    }
    let Some(text) = &arguments.sequence else { return Ok(None) };
    match from_list(text, shop) {
        Err(_) if Path::new(text).is_file() => {
            bail!("--sequence takes job names; to read them from {text}, use --sequence-file")
        }
        sequence => sequence.context("--sequence").map(Some),
    }
}

/// A UTF-8 file, or standard input, without its byte-order mark.
pub fn read_text(path: &Path) -> Result<String> {
    let source: Box<dyn Read> =
        if is_stdin(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    if source.take(MOST_BYTES).read_to_end(&mut bytes)? as u64 == MOST_BYTES {
        bail!("the file is larger than 2 GB");
    }
    if bytes.starts_with("\u{feff}".as_bytes()) {
        bytes.drain(..3);
    }
    String::from_utf8(bytes)
        .ok()
        .context("this is not UTF-8 text; give a list, a CSV or a JSON file")
}

fn from_file(text: &str, shop: &Instance) -> Result<Sequence> {
    // A line a name needs no quotes, whatever the names hold.
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    if let Ok(sequence) = Sequence::from_names(shop, lines) {
        Ok(sequence)
    } else if text.trim_start().starts_with('{') {
        SavedSchedule::parse(text)?.sequence(shop)
    } else if let Some(names) = job_column(text) {
        let written: HashMap<_, _> = shop
            .job_ids()
            .map(|job| shop.job_name(job))
            .map(|name| (csv_name(name), name))
            .collect();
        let names = names?;
        let restored =
            names.iter().map(|name| *written.get(name.as_str()).unwrap_or(&name.as_str()));
        Ok(Sequence::from_names(shop, restored)?)
    } else {
        from_list(text, shop)
    }
}

/// The column `job` of a table, if the text is one. A spreadsheet may have changed the delimiter.
fn job_column(text: &str) -> Option<csv::Result<Vec<String>>> {
    let (mut table, column) = b",;\t".iter().find_map(|&delimiter| {
        let mut table = csv::ReaderBuilder::new().delimiter(delimiter).from_reader(text.as_bytes());
        let is_job = |header: &str| header.trim().eq_ignore_ascii_case("job");
        let column = table.headers().ok()?.iter().position(is_job)?;
        Some((table, column))
    })?;
    let names: csv::Result<Vec<_>> =
        table.records().map(|row| Ok(row?[column].to_owned())).collect();
    (!names.as_ref().is_ok_and(Vec::is_empty)).then_some(names)
}

fn from_list(text: &str, shop: &Instance) -> Result<Sequence> {
    let error = match Sequence::from_names(shop, list::split(text)) {
        Ok(sequence) => return Ok(sequence),
        Err(error) => error,
    };
    if let Ok(sequence) = Sequence::from_names(shop, text.split_whitespace()) {
        return Ok(sequence);
    }
    match shop.job_ids().map(|job| shop.job_name(job)).find(|name| name.contains(',')) {
        Some(name) => {
            bail!("{error}; a name with a comma needs quotes: '{},…'", list::join([name]))
        }
        None => Err(error.into()),
    }
}
