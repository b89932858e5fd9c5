//! What a reader has found and assumed in a file.

use std::cell::{Cell, RefCell};

use super::note::{Note, Suggestion};
use super::quoting::{listed, printable, quoted};
use super::usage::{ColumnUse, TableUse};

/// More notes than these, or more warnings, would bury the result.
const MAX_NOTES: usize = 20;

/// Collects the summary and the notes. Every stage adds to it through a shared reference.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// The name of the shop, unless the file gives it one.
    pub name: String,
    /// The file that is being read, unless it is the shop's.
    pub file: String,
    facts: RefCell<Vec<String>>,
    ignored: RefCell<Vec<String>>,
    notes: RefCell<Vec<Note>>,
    has_more_warnings: Cell<bool>,
    tables: RefCell<Vec<TableUse>>,
}

impl Report {
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// A report on a file other than the shop's.
    pub fn beside(file: impl Into<String>) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    /// Adds a part to the summary.
    pub fn add_fact(&self, fact: impl ToString) {
        self.facts.borrow_mut().push(fact.to_string());
    }

    /// Names a row, column or sheet in the summary as ignored.
    pub fn ignore(&self, what: impl ToString) {
        self.ignored.borrow_mut().push(what.to_string());
    }

    /// Names a column as the source of `what`, in place of any other, though it was ignored so far.
    pub fn take_up(&self, header: &str, what: &str) {
        let (label, fact) = (quoted(header).to_string(), format!("{what} from "));
        let is_about = |text: &str| {
            text.trim_start_matches("the numbers in ").starts_with(&format!("{label} "))
        };
        self.ignored.borrow_mut().retain(|ignored| *ignored != label);
        self.notes.borrow_mut().retain(|note| !is_about(note.text()));
        for column in self.tables.borrow_mut().iter_mut().flat_map(|table| &mut table.columns) {
            match column.header == header {
                true => column.purpose = what.to_owned(),
                false if column.purpose == what => column.purpose = "left out".to_owned(),
                false => {}
            }
        }
        self.facts.borrow_mut().retain(|other| !other.starts_with(&fact));
        self.add_fact(fact + &label);
    }

    /// Records an assumption, once.
    pub fn note(&self, text: impl AsRef<str>) {
        self.add_note(Note::new(text.as_ref()));
    }

    /// Records an assumption with advice, which is a sentence with one `{}` for each option.
    pub fn advise<const N: usize>(
        &self,
        text: impl AsRef<str>,
        advice: &'static str,
        options: [impl Into<Suggestion>; N],
    ) {
        self.add_note(Note::new(text.as_ref()).advise(advice, options.map(Into::into).into()));
    }

    /// Records an assumption that is in real doubt as a warning. `advice` has one `{}` for each
    /// option.
    pub fn warn<const N: usize>(
        &self,
        text: impl AsRef<str>,
        advice: &'static str,
        options: [impl Into<Suggestion>; N],
    ) {
        self.add_note(Note::warning(text.as_ref()).advise(advice, options.map(Into::into).into()));
    }

    /// Records a warning that only a change to the file settles.
    pub fn warn_plainly(&self, text: impl AsRef<str>, remedy: &'static str) {
        self.add_note(Note::warning(text.as_ref()).advise(remedy, Vec::new()));
    }

    /// Records what a sheet is taken for, or with `None` a file that is one table.
    pub fn record_table(&self, sheet: Option<&str>, purpose: impl ToString) {
        self.with_table(sheet, |table| table.purpose = purpose.to_string());
    }

    pub fn record_column(&self, sheet: Option<&str>, column: ColumnUse) {
        self.with_table(sheet, |TableUse { columns, .. }| {
            match columns.binary_search_by_key(&column.index, |other| other.index) {
                Ok(at) => columns[at] = column,
                Err(at) => columns.insert(at, column),
            }
        });
    }

    fn with_table(&self, sheet: Option<&str>, change: impl FnOnce(&mut TableUse)) {
        let name = sheet.map(|sheet| format!("sheet {}", quoted(sheet))).unwrap_or_default();
        let mut tables = self.tables.borrow_mut();
        match tables.iter_mut().find(|table| table.name == name) {
            Some(table) => change(table),
            None => change(tables.push_mut(TableUse { name, ..TableUse::default() })),
        }
    }

    /// The tables that were read, and then those that were left out.
    pub fn tables(&self) -> Vec<TableUse> {
        let mut tables = self.tables.borrow().clone();
        tables.sort_by_key(|table| table.columns.is_empty());
        tables
    }

    /// Takes over what was assumed and ignored in another table than the shop's.
    pub fn include(&self, other: Self, table: &str) {
        other.notes.take().into_iter().for_each(|note| self.add_note(note.about(table)));
        self.has_more_warnings.update(|own| own || other.has_more_warnings.get());
        let named = |own| TableUse { name: printable(table).into(), ..own };
        self.tables.borrow_mut().extend(other.tables.take().into_iter().map(named));
        other.ignored.take().into_iter().for_each(|what| self.ignore(format!("{what} of {table}")));
    }

    fn add_note(&self, note: Note) {
        let mut notes = self.notes.borrow_mut();
        let alike = notes.iter().filter(|other| other.is_warning() == note.is_warning());
        match alike.count() {
            _ if notes.contains(&note) => {}
            ..MAX_NOTES => notes.push(note),
            _ => self.has_more_warnings.update(|own| own || note.is_warning()),
        }
    }

    /// The summary, and the notes with the warnings last.
    pub fn finish(&self) -> (String, Vec<Note>) {
        self.notes.borrow_mut().sort_by_key(Note::is_warning);
        if self.has_more_warnings.take() {
            let more = Note::warning("there are more doubts than these");
            self.notes.borrow_mut().push(more.advise("settle some to see the others", Vec::new()));
        }
        let (mut facts, ignored) = (self.facts.take(), self.ignored.take());
        facts.extend((!ignored.is_empty()).then(|| format!("ignored {}", listed(&ignored, 12))));
        (printable(&facts.join("; ")).into(), self.notes.take())
    }
}
