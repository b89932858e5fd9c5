//! Yes and no as people write them.

use super::characters::folded;

const YES: [&str; 22] = [
    "yes",
    "y",
    "true",
    "t",
    "1",
    "1 0",
    "x",
    "ja",
    "j",
    "wahr",
    "oui",
    "o",
    "vrai",
    "si",
    "s",
    "verdadero",
    "vero",
    "sim",
    "verdadeiro",
    "waar",
    "tak",
    "да",
];

const NO: [&str; 17] = [
    "no", "n", "false", "f", "0", "0 0", "nein", "falsch", "non", "faux", "falso", "nao", "nee",
    "onwaar", "nie", "нет", "nej",
];

/// None if the text is neither.
pub fn parse_flag(text: &str) -> Option<bool> {
    let words = folded(text);
    match text {
        "✓" | "✔" | "✔️" | "☑" | "✅" | "☒" | "是" => Some(true),
        "☐" | "否" => Some(false),
        // Folding drops the sign of a number.
        _ if text.starts_with('-') => None,
        _ if YES.contains(&words.as_str()) => Some(true),
        _ => NO.contains(&words.as_str()).then_some(false),
    }
}
