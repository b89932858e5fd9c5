//! What a reader tells the user about a file.

use super::document::size_text;
use super::error::{listed, printable};
use super::{Document, Units};
use crate::Instance;

/// More notices than these would bury the result.
const MAX_NOTICES: usize = 20;

#[derive(Clone, Debug, Default)]
pub(super) struct Account {
    facts: Vec<String>,
    ignored: Vec<String>,
    notices: Vec<String>,
}

impl Account {
    /// Adds a part to the one-line summary.
    pub fn state(&mut self, fact: impl Into<String>) {
        self.facts.push(fact.into());
    }

    pub fn ignore(&mut self, what: impl Into<String>) {
        self.ignored.push(what.into());
    }

    /// Records an assumption, once.
    pub fn notice(&mut self, notice: impl Into<String>) {
        let notice = notice.into();
        if self.notices.len() < MAX_NOTICES && !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    pub fn into_document(mut self, name: &str, instance: Instance, units: Units) -> Document {
        self.facts.insert(0, size_text(&instance));
        self.facts.extend(units.unit.map(|unit| format!("times in {unit}")));
        if !self.ignored.is_empty() {
            self.facts.push(format!("ignored {}", listed(&self.ignored, 12)));
        }
        Document {
            instance,
            name: name.to_owned(),
            units,
            summary: printable(&self.facts.join("; ")),
            notices: self.notices.iter().map(|notice| printable(notice)).collect(),
        }
    }

    /// States which of the optional data a file without columns has.
    pub fn state_contents(&mut self, instance: &Instance) {
        self.state(if instance.has_due_dates() { "due dates" } else { "no due dates" });
        if instance.has_weights() {
            self.state("weights");
        }
        if instance.has_release_dates() {
            self.state("release dates");
        }
    }
}
