//! Makes names from the user's file harmless to show.

use std::borrow::Cow;
use std::fmt::Display;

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

/// Control codes, line separators, overrides of the writing direction, and non-characters.
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// A printable name of at most `length` characters.
pub fn shortened(name: &str, length: usize) -> Cow<'_, str> {
    let name = printable(name);
    if name.chars().nth(length).is_none() {
        return name;
    }
    Cow::Owned(name.chars().take(length.saturating_sub(1)).chain(['…']).collect())
}

/// The same for a chart. Order numbers differ at their end, so of those the end is kept.
pub fn abbreviated(name: &str, length: usize) -> Cow<'_, str> {
    let name = printable(name);
    let count = name.chars().count();
    if count <= length {
        name
    } else if name.ends_with(|last: char| last.is_ascii_digit()) {
        Cow::Owned(['…'].into_iter().chain(name.chars().skip(count + 1 - length)).collect())
    } else {
        Cow::Owned(shortened(&name, length).into_owned())
    }
}

/// "1 job", "2 jobs".
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelled_out_and_letters_stay() {
        assert_eq!(
            printable("Tür 门\u{1b}[2J\u{9b}\n\u{202e}"),
            r"Tür 门\u{1b}[2J\u{9b}\n\u{202e}"
        );
    }

    #[test]
    fn only_long_names_are_cut() {
        assert_eq!(shortened("Türe", 4), "Türe");
        assert_eq!(shortened("Türen", 4), "Tür…");
        assert_eq!(abbreviated("Türen", 4), "Tür…");
        assert_eq!(abbreviated("ORD-2026-0417", 5), "…0417");
    }
}
