//! Days of the week as people write them: `Mon-Fri`, `Sa So`, `lundi au jeudi`.

use std::fmt;

use super::characters::{folded, plain};

/// The days' names from Monday on, in English, German, French, Spanish, Italian, Portuguese and
/// Dutch.
const NAMES: [&str; 7] = [
    "mondays tuesdays wednesdays|weds thursdays fridays saturdays sundays",
    "montags dienstags mittwochs donnerstags freitags samstags|sonnabend sonntags",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "segunda terca quarta quinta sexta sabado domingo",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
];

const RANGE_WORDS: [&str; 12] =
    ["to", "through", "thru", "till", "until", "bis", "a", "au", "al", "ate", "tot", "tm"];

const FILLERS: [&str; 10] = ["and", "und", "et", "y", "e", "en", "from", "von", "du", "de"];

/// Words for several days. German "Werktage" is missing, as it may or may not include Saturday.
const GROUPS: [(&str, u8); 3] = [
    ("daily|every day|everyday|all|all days|all week|taglich|tous les jours|diario", 0b111_1111),
    ("weekdays|week days|workdays|wochentags|en semaine", 0b001_1111),
    ("weekend|weekends|week end|wochenende|fin de semana", 0b110_0000),
];

/// A set of days that is not empty. Bit 0 is Monday.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Weekdays(u8);

/// Short names differ by language: `Ma` is Monday in Dutch and Tuesday in French.
#[derive(Clone, Copy)]
pub struct Language(usize);

impl Language {
    /// The first in which all of these are days.
    pub fn of<'a>(texts: impl Iterator<Item = &'a str> + Clone) -> Option<Self> {
        let fits = |&language: &Self| texts.clone().all(|text| language.days(text).is_some());
        (0..NAMES.len()).map(Self).find(fits)
    }

    /// A range may wrap round the weekend, as `Fri-Mon` does.
    pub fn days(self, text: &str) -> Option<Weekdays> {
        let whole = folded(text);
        if let Some(group) = GROUPS.iter().find(|group| group.0.split('|').any(|it| it == whole)) {
            return Some(Weekdays(group.1));
        }
        let text = text.chars().map(plain).collect::<String>().to_lowercase();
        let text = text.replace("-feira", "").replace("t/m", "-").replace("..", "-");
        let words = folded(&text.replace(['-', '~', '…', '→'], " to "));
        let (mut days, mut last, mut is_range) = (0, None::<usize>, false);
        for word in words.split(' ').filter(|word| !word.is_empty() && !FILLERS.contains(word)) {
            if RANGE_WORDS.contains(&word) {
                is_range = true;
                continue;
            }
            let day = self.day(word)?;
            let first = if is_range { last? } else { day };
            (0..=(day + 7 - first) % 7).for_each(|step| days |= 1 << ((first + step) % 7));
            (last, is_range) = (Some(day), false);
        }
        (days != 0 && !is_range).then_some(Weekdays(days))
    }

    /// The one day whose name begins so. A single letter counts only in English.
    fn day(self, word: &str) -> Option<usize> {
        let begins = |names: &str| names.split('|').any(|name| name.starts_with(word));
        let mut days = NAMES[self.0].split(' ').enumerate().filter(|day| begins(day.1));
        let (day, _) = days.next()?;
        (days.next().is_none() && (word.len() > 1 || self.0 == 0)).then_some(day)
    }
}

impl Weekdays {
    pub const ALL: Self = Self(0b111_1111);

    /// One day, with 0 for Monday.
    pub fn only(day: i64) -> Self {
        Self(1 << day)
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn has(self, day: i64) -> bool {
        self.0 >> day & 1 == 1
    }

    /// The days as numbers, with 0 for Monday.
    pub fn iter(self) -> impl Iterator<Item = i64> {
        (0..7).filter(move |&day| self.has(day))
    }
}

impl fmt::Display for Weekdays {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |day: i64| ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"][day as usize];
        let days: Vec<_> = self.iter().collect();
        let runs = days.chunk_by(|day, next| day + 1 == *next).map(|run| match *run {
            [first, .., last] => format!("{}-{}", name(first), name(last)),
            _ => name(run[0]).to_owned(),
        });
        formatter.write_str(&runs.collect::<Vec<_>>().join(" "))
    }
}
