//! What a cell's shown text adds to its value. The text itself is rounded, and in some locale.

use crate::files::source::CellKind;
use crate::files::source::workbook::cells::{Content, labelled};
use crate::files::values::{Number, Ratio, plain};

/// `#DIV/0!`, `#NV` or `Err:502`, but neither the `###` of a narrow column nor the order `#A41`.
pub fn is_error(shown: &str) -> bool {
    let is_word = |rest: &str| {
        rest.starts_with(|first: char| first.is_alphabetic() || "¡¿".contains(first))
            && !rest.ends_with(char::is_numeric)
    };
    shown.strip_prefix('#').is_some_and(is_word) || shown.starts_with("Err:")
}

/// Whether a date at midnight is shown with its time. No day or month is 0, whatever parts them.
pub fn shows_midnight(shown: &str) -> bool {
    let numbers = || shown.split(|it: char| !it.is_ascii_digit()).filter(|it| !it.is_empty());
    numbers().any(|digits| digits.bytes().all(|digit| digit == b'0'))
        || (numbers().count() > 2 && shown.to_lowercase().replace('.', "").ends_with("am"))
}

/// The stored number, with the zeros and the words that are shown around it.
pub fn as_shown(number: &str, shown: &str) -> Content {
    let is_digit = |character: char| character.is_ascii_digit();
    let Some(start) = shown.find(is_digit).filter(|_| shown != number && !shown.contains('%'))
    else {
        return (CellKind::Number, number.to_owned());
    };
    // The shown number ends before the first letter, unless that is the E of an exponent.
    let is_word = |&(index, letter): &(usize, char)| {
        index > start
            && letter.is_alphabetic()
            && !shown[index..].starts_with("E+")
            && !shown[index..].starts_with("E-")
    };
    let word = shown.char_indices().find(is_word).map_or(shown.len(), |(index, _)| index);
    let end = shown[..word].trim_end_matches(|it| !is_digit(it)).len();
    let (before, figure, after) = (&shown[..start], &shown[start..end], &shown[end..]);
    let figure: String = figure.chars().map(plain).collect();

    // A mask such as `041-007` is no number, and a format may also show thousands as units.
    let digits: String = shown.chars().filter(|&it| is_digit(it)).collect();
    let (parsed, stored) = (Number::parse(&figure), number.parse().unwrap_or(0.0_f64).abs());
    let is_mask =
        number != "0" && digits.ends_with(number) && (parsed.is_none() || after.contains(is_digit));
    let is_far = |shown: Ratio| (shown.to_f64() - stored).abs() > 1.0 + stored / 2.0;
    let is_scaled = parsed.is_some_and(|it| is_far(it.value) && it.otherwise.is_none_or(is_far));
    if is_mask || (is_scaled && after.contains(char::is_alphabetic)) {
        return (CellKind::Text, shown.to_owned());
    }
    let (whole, decimals) = number.split_once('.').unwrap_or((number, ""));
    let (shown_whole, shown_decimals) = figure.split_once(['.', ',']).unwrap_or((&figure, ""));
    let whole = if shown_whole.trim_start_matches('0') == whole.trim_start_matches('0') {
        shown_whole
    } else {
        whole
    };
    let digits = match decimals {
        "" => whole.to_owned(),
        _ if shown_decimals.trim_end_matches('0') == decimals => {
            format!("{whole}.{shown_decimals}")
        }
        _ => format!("{whole}.{decimals}"),
    };
    labelled(before.trim_end_matches(['.', ',']), &digits, after)
}
