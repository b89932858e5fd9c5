//! Puts a file's own text into messages.

use std::borrow::Cow;
use std::fmt::{self, Display};

/// The text with every character that could steer a terminal, or that XML forbids, spelled out.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unprintable(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    Cow::Owned(shown)
}

/// Control codes, line separators, marks and overrides of the writing direction, and non-characters.
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}')
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// "1 job", "2 jobs".
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// A file's own text for a message, cut if it is long.
pub fn quoted(text: &str) -> impl Display {
    fmt::from_fn(move |formatter| match text.char_indices().nth(40) {
        Some((end, _)) => write!(formatter, "\"{}…\"", &text[..end]),
        None => write!(formatter, "\"{text}\""),
    })
}

/// At most `most` items, and how many more there are.
pub fn listed(items: impl IntoIterator<Item = impl ToString>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<_> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn control_characters_are_spelled_out_and_letters_stay() {
        assert_eq!(
            super::printable(
                "Tür 门\u{1b}[2J\u{9b}\n\u{202e}\u{2066}\u{ffff}\u{61c}\u{200e}\u{200f}"
            ),
            r"Tür 门\u{1b}[2J\u{9b}\n\u{202e}\u{2066}\u{ffff}\u{61c}\u{200e}\u{200f}"
        );
    }
}
