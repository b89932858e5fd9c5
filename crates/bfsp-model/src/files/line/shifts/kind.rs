//! Whether a row of the shifts is work, overtime, a break or a closed day, as its words tell.

use super::clock::Span;
use crate::files::layout::words::{has, has_any, without};
use crate::files::line::role::Column;
use crate::files::line::table::LineTable;
use crate::files::message::quoted;
use crate::files::source::{Cell, GridRow};
use crate::files::values::{DAY, Language, folded, parse_flag};

pub const BREAK: &str = "break|breaks|pause|pauses|pausen|lunch|lunchtime|breakfast|dinner|meal|\
    mittagspause|fruhstuckspause|pausenzeit|pausendauer|pausenbeginn|pausenende|dejeuner|repas|pausa|\
    descanso|almuerzo|comida|pranzo|almoco|intervalo|pauze|lunchpauze";

const EXTRA: &str = "overtime|ot|extra|additional|add|added|uberstunden|mehrarbeit|zusatzschicht|\
    sonderschicht|zusatzlich|supplementaires|extras|straordinario|straordinari|overwerk|overuren";

const INSTEAD: &str = "instead|replace|replaces|replacement|override|short|shortened|half|moved|\
    statt|ersatz|kurz|verkurzt";

const CLOSED: &str = "closed|off|day off|non working|not working|nonworking|no work|shutdown|\
    geschlossen|frei|ferme|cerrado|chiuso|fechado|gesloten";

/// A day with such a name is closed if it has no hours. With hours, those may be worked or not.
const HOLIDAY: &str = "holiday|holidays|feiertag|ferie|festivo|feriado|feestdag";

const OTHER_THAN_WORK: &str = "maintenance|cleaning|meeting|training|downtime|closed|leave|rest|idle|\
    wartung|reinigung|entretien|nettoyage|mantenimiento|limpieza|manutenzione|pulizia|onderhoud";

const WORK: &str = "work|working|shift|shifts|regular|normal|standard|production|open|available|\
    attendance|full|day|days|morning|afternoon|evening|night|early|late|am|pm|first|second|third|time|\
    hours|weekday|weekend|weekly|date|arbeit|arbeitszeit|schicht|fruh|spat|nacht|fruhschicht|\
    spatschicht|nachtschicht|tagschicht|vormittag|nachmittag|morgen|matin|apres|midi|soir|nuit|\
    travail|manana|tarde|noche|turno|mattina|pomeriggio|notte|manha|noite|ochtend|middag";

/// What may stand beside a word for a break, as in "Paid coffee break".
const OF_A_BREAK: &str = "coffee|tea|rest|short|paid|unpaid|is|de|cafe";

/// With these, a name such as "After lunch" is that of work.
const BESIDE_A_BREAK: &str = "before|after|pre|post|no|without|vor|nach|ohne|avant|sans|antes|sin";

/// Headers over the kinds of hours, and headers whose "no" closes the day.
const KIND: &str = "type|kind|period|category|activity|art|typ|tipo|periode|periodo";
const IS_OPEN: &str = "work|working|workday|open|available|arbeitstag";

pub const LONGEST_BREAK: i64 = DAY / 8;

/// Of several that a row names, the last counts.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Kind {
    Open,
    /// Open, and said to replace the week's hours.
    Instead,
    /// Open beside the other hours.
    Extra,
    Break,
    /// Without hours.
    Closed,
}

pub fn says_closed(cell: Cell) -> bool {
    let words = folded(cell.text);
    has(CLOSED, &words) || has_any(HOLIDAY, &words)
}

/// What some words say, if they are all understood.
fn named(words: &str) -> Option<Kind> {
    let is_idle = |word: &&str| {
        word.len() < 2
            || word.starts_with(char::is_numeric)
            || Language::of([*word].into_iter()).is_some()
    };
    let rest = without(WORK, words);
    let rest = Vec::from_iter(rest.split(' ').filter(|it| !is_idle(it))).join(" ");
    Some(match () {
        _ if has(CLOSED, words) => Kind::Closed,
        _ if has_any(BREAK, words) && without(OF_A_BREAK, &without(BREAK, &rest)).is_empty() => {
            Kind::Break
        }
        _ if has_any(BREAK, words) => return has_any(BESIDE_A_BREAK, words).then_some(Kind::Open),
        _ if has_any(EXTRA, words) && !has_any(BESIDE_A_BREAK, words) => Kind::Extra,
        _ if has_any(INSTEAD, words) => Kind::Instead,
        _ => return rest.is_empty().then_some(Kind::Open),
    })
}

/// What a yes or a no says under this header, if that names a kind.
fn flagged(column: &Column, is_set: bool) -> Option<Kind> {
    let words = without("is|day", &folded(&column.heading.name));
    let kinds = match named(&words) {
        _ if has(IS_OPEN, &words) => [Kind::Closed, Kind::Open],
        _ if has(HOLIDAY, &words) => [Kind::Open, Kind::Closed],
        kind => [Kind::Open, kind.filter(|&kind| kind != Kind::Open)?],
    };
    Some(kinds[usize::from(is_set)])
}

fn is_headed_as_kind(column: &Column) -> bool {
    has_any(KIND, &folded(&column.heading.name))
}

/// Whether [`of_row`] accounts for all that a column says.
pub fn is_told_by(line: &LineTable, column: &Column) -> bool {
    let is_understood = |cell: Cell| match parse_flag(cell.text) {
        Some(is_set) => flagged(column, is_set).is_some(),
        None => {
            let words = folded(cell.text);
            named(&words).is_some_and(|kind| kind != Kind::Open || has_any(WORK, &words))
        }
    };
    let is_of_weeks = has_any("week|woche|semaine|semana", &folded(&column.heading.name));
    !is_of_weeks && (is_headed_as_kind(column) || line.table.sample(column).all(is_understood))
}

pub fn of_row(line: &LineTable, row: GridRow, labels: &[&Column], hours: &[Span]) -> Kind {
    let (mut kind, has_hours) = (Kind::Open, !hours.is_empty());
    for &column in labels {
        let Some(cell) = row.get(column.index).filter(|it| !it.is_placeholder()) else { continue };
        let words = folded(cell.text);
        let by_flag = parse_flag(cell.text).and_then(|is_set| flagged(column, is_set));
        let is_suspect = [BREAK, HOLIDAY, OTHER_THAN_WORK].iter().any(|it| has_any(it, &words));
        match by_flag.or_else(|| named(&words)) {
            Some(own) if own > kind => kind = own,
            None if has_hours && (is_suspect || is_headed_as_kind(column)) => {
                let (text, label) = (quoted(cell.text), line.table.label(column));
                line.table.report.warn_plainly(
                    format!("the hours with {text} in {label} are all taken as working time"),
                    "write \"work\" there if they are, and otherwise give the rest a row with \"break\"",
                );
            }
            _ => {}
        }
    }
    // The word may say that a shift has a break, or be its name.
    if kind == Kind::Break && hours.iter().any(|span| span.end - span.start > LONGEST_BREAK) {
        let remedy =
            "write \"closed\" if it is no working time, and otherwise give the break its own row";
        line.warn(row, "this row of over three hours is taken as a break", remedy);
    }
    match kind {
        Kind::Closed if has_hours => Kind::Break,
        kind => kind,
    }
}
