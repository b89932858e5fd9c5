use super::Format;

/// Why a file could not be read. It prints as one line: the file, the place in it and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    pub(super) message: String,
}

/// Why a shop could not be written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot write {format}: {cause}")]
pub struct WriteError {
    pub(super) format: Format,
    pub(super) cause: String,
}

/// A [`ReadError`] that does not know its file yet.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    place: String,
    cause: String,
}

pub(super) type Outcome<T> = Result<T, Fault>;

impl Fault {
    pub fn new(cause: impl ToString) -> Self {
        Self::at("", cause)
    }

    pub fn at(place: impl ToString, cause: impl ToString) -> Self {
        Self { place: place.to_string(), cause: cause.to_string() }
    }

    pub fn on_line(line: usize, cause: impl ToString) -> Self {
        Self::at(format_args!("line {line}"), cause)
    }

    pub fn in_file(self, file: &str) -> ReadError {
        let comma = if self.place.is_empty() { "" } else { ", " };
        ReadError { message: printable(&format!("{file}{comma}{}: {}", self.place, self.cause)) }
    }
}

/// Text that cannot steer a terminal or break the line.
pub(super) fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                safe.extend(character.escape_unicode());
            }
            _ if character.is_control() => safe.extend(character.escape_default()),
            _ => safe.push(character),
        }
    }
    safe
}

/// A file's own text for a message, cut if it is long.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// At most `most` items, and how many more there are.
pub(super) fn listed(items: impl IntoIterator<Item = impl ToString>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<_> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
