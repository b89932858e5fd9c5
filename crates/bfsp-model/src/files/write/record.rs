//! A whole document in a form that can be stored. It counts in ticks, so no fraction is rounded.

use serde::{Deserialize, Serialize};

use crate::files::document::{Details, Document, Source, Units, UnusedChangeovers};
use crate::files::message::{Note, ReadError, WriteError};
use crate::files::options::{Format, ReadOptions, Setting, TimeUnit};

/// A [`Document`], but for its notes' advice. Stored records must stay readable, so a new field needs
/// a default.
#[derive(Serialize, Deserialize)]
pub struct ShopRecord {
    /// The shop as JSON, in ticks.
    shop: String,
    ticks_per_unit: i64,
    ticks_per_weight: i64,
    refinement: i64,
    unit: Option<TimeUnit>,
    clock: bool,
    start: Option<String>,
    summary: String,
    /// Each note's text, and whether it is a warning.
    notes: Vec<(String, bool)>,
    #[serde(default, skip_serializing_if = "Details::is_empty")]
    details: Details,
    /// Their times are in the unit, not in ticks.
    #[serde(default, skip_serializing_if = "UnusedChangeovers::is_empty")]
    unused_changeovers: UnusedChangeovers,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    settings: Vec<Setting>,
}

/// Shared with `bfsp-cli` of the same version. Not part of the stable interface.
#[doc(hidden)]
impl Document {
    /// What [`Document::from_record`] takes.
    pub fn to_record(&self) -> Result<ShopRecord, WriteError> {
        let shop = Self::new(&self.name, self.instance.clone()).to_bytes(Format::Json)?;
        let Units { ticks_per_unit, ticks_per_weight, unit, clock, .. } = self.units;
        let notes = self.notes().iter().map(|note| (note.text().to_owned(), note.is_warning()));
        Ok(ShopRecord {
            shop: String::from_utf8(shop).expect("JSON is UTF-8"),
            ticks_per_unit,
            ticks_per_weight,
            refinement: self.refinement,
            unit,
            clock,
            start: self.units.start_text(),
            summary: self.summary.clone(),
            notes: notes.collect(),
            details: Details::clone(&self.details),
            unused_changeovers: UnusedChangeovers::clone(&self.unused),
            settings: self.settings().to_vec(),
        })
    }

    /// The document that a record was made from.
    pub fn from_record(record: ShopRecord) -> Result<Self, ReadError> {
        const NAME: &str = "the record";
        let ShopRecord { ticks_per_unit, ticks_per_weight, refinement, clock, .. } = record;
        if ticks_per_unit.min(ticks_per_weight).min(refinement) < 1 {
            return Err(ReadError::new("a count of ticks is not positive").in_file(NAME));
        }
        let units = Units::stored(record.unit.map(TimeUnit::name), clock, record.start.as_deref());
        let units = units.map_err(|error| error.in_file(NAME))?;
        let mut document = ReadOptions::new().read_bytes(record.shop.as_bytes(), NAME)?;
        document.units = Units { ticks_per_unit, ticks_per_weight, ..units };
        (document.refinement, document.summary) = (refinement, record.summary);
        (document.details, document.unused) =
            (record.details.into(), record.unused_changeovers.into());
        document.source = Source { settings: record.settings, ..Source::default() }.into();
        let note = |(text, is_warning): (String, bool)| match is_warning {
            true => Note::warning(&text),
            false => Note::new(&text),
        };
        Ok(document.with_notes(record.notes.into_iter().map(note).collect()))
    }
}
