//! What the headers of the line's tables mean. Words are folded, and `|` parts the entries.

use crate::files::layout::words::{TOTAL, has, has_any, without};
use crate::files::layout::{self, Header, HeadingClass, Vocabulary};
use crate::files::meaning::words::{JOB, MACHINE, SETUP, TIME};
use crate::files::values::folded;

pub type Heading = layout::Heading<Role>;
pub type Column = layout::Column<Role>;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Role {
    Machine,
    From,
    To,
    /// The corner of a matrix, `from \ to`, with what ran before down the side.
    FromTo,
    /// `to \ from`.
    ToFrom,
    /// The machine behind which a buffer stands.
    After,
    /// The machine in front of which it stands.
    Before,
    Time,
    Days,
    Date,
    Places,
    Job,
    Position,
    /// People, whose roster or absence is not the line's calendar.
    Person,
    /// A remark, a reason or a total.
    Remark,
    #[default]
    Unknown,
}

/// Words for the dates between which a row holds.
pub const VALID: &str = "valid|validity|effective|gultig|valable|valido|geldig";

/// Words that add nothing to "from", "to" or "machine".
pub const FILLERS: &str = "family|families|product|group|job|order|item|colour|color|type|shift|\
    downtime|closed|planned|time|date|of|the|name|id|no|code|at|familie|produkt|zeit|datum|famille|\
    heure|familia|hora|fecha|famiglia|ora|data|sku|material|article|artikel|farbe";

const FROM: &str = "from|start|starts|starting|begin|begins|since|previous|prev|predecessor|open|opens|\
    opening|von|ab|beginn|anfang|startzeit|startdatum|vorganger|de|du|debut|de debut|desde|inicio|\
    de inicio|da|dal|dalle|inizio|van|vanaf";

const TO: &str = "to|end|ends|ending|until|till|finish|stop|next|successor|close|closes|closing|nach|bis|\
    ende|endzeit|enddatum|auf|zu|nachfolger|a|au|vers|fin|de fin|hasta|para|ate|fim|al|alle|fine|\
    naar|tot|einde|eind";

const DAYS: &str = "days|day|dayofweek|day date|date day|day or date|weekday|weekdays|week days|day of week|days of week|day of the week|\
    days of the week|working days|work days|workdays|tag|tage|wochentag|wochentage|jour|jours|dia|\
    dias|giorno|giorni|dag|dagen";

const OTHERS: [(&str, Role); 9] = [
    ("after|behind|upstream|hinter|apres|despues|dopo|na", Role::After),
    ("before|in front|downstream|vor|avant|antes|prima|voor", Role::Before),
    ("date|dates|holiday|holidays|datum|feiertag|fecha|data", Role::Date),
    ("opening hours|working hours|length|arbeitszeit|horaires|horario|orario", Role::Time),
    (
        "places|place|buffer|buffers|capacity|size|slots|spaces|buffer size|buffer places|\
         buffer capacity|platze|plaetze|puffer|pufferplatze|kapazitat|capacite|tampon|plazas|\
         capacidad|posti|capacita|lugares|capacidade|plaatsen|capaciteit",
        Role::Places,
    ),
    ("position|pos|seq|sequence|rank|no|nr|reihenfolge", Role::Position),
    (
        "employee|employees|operator|worker|person|mitarbeiter|employe|empleado|dipendente|\
         funcionario|medewerker",
        Role::Person,
    ),
    (
        "note|notes|comment|comments|remark|remarks|reason|description|bemerkung|grund|kommentar|\
         remarque|motif|notas|motivo|opmerking",
        Role::Remark,
    ),
    ("frozen|frozen job|frozen jobs|frozen order|frozen orders", Role::Job),
];

const CLEANING: &str = "cleaning|clean|washing|wash|washout|transition|change over|reinigungszeit";

/// These name an end only beside the other one, as in "Old tool" and "New tool".
const PAIRED: [&str; 2] = [
    "old|current|source|preceding|prior|last|before|outgoing|origin|alt|vorher|vorheriges",
    "new|target|following|succeeding|subsequent|after|incoming|destination|neu|nachher|nachstes",
];

/// 0 if the first or the last of some words is one for "from", and 1 for "to"; and the other words.
pub fn end_of(words: &str) -> Option<(usize, &str)> {
    end_among([FROM, TO], words)
}

fn end_among<'a>(ends: [&str; 2], words: &'a str) -> Option<(usize, &'a str)> {
    let last = words.rsplit_once(' ').map(|(rest, word)| (word, rest));
    // Beside others, "a" and "de" are mostly a name's letter and "of".
    let mut splits = last.into_iter().chain([words.split_once(' ').unwrap_or((words, ""))]);
    splits.find_map(|(word, rest)| {
        let is_word = word.len() > 2 || has("to|ab", word);
        Some((ends.iter().position(|list| is_word && has(list, word))?, rest))
    })
}

/// Finds "from X" and "to X" for any X, in a header that lacks either end.
pub fn pair_ends(header: &mut Header<Role>) {
    let has_role = |role| header.headings.values().any(|heading| heading.role == role);
    if has_role(Role::From) && has_role(Role::To) {
        return;
    }
    let end = |heading: &Heading| {
        let words = folded(&heading.name);
        // As in FROMSKU.
        let joined =
            || (0..).zip(["from", "to"]).find_map(|it| Some((it.0, words.strip_prefix(it.1)?)));
        let (end, rest) = end_of(&words).or_else(|| end_among(PAIRED, &words)).or_else(joined)?;
        (!has_any(VALID, rest)).then(|| (end, without(FILLERS, rest)))
    };
    let headings = header.headings.iter().take(layout::SEARCHED);
    let ends = Vec::from_iter(headings.filter_map(|(&column, it)| Some((column, end(it)?))));
    let pair = ends.iter().filter(|it| it.1.0 == 0).find_map(|(from, (_, subject))| {
        let (to, _) = ends.iter().find(|(_, other)| other.0 == 1 && other.1 == *subject)?;
        Some([(*from, Role::From), (*to, Role::To)])
    });
    for (column, role) in pair.into_iter().flatten() {
        header.headings.entry(column).and_modify(|heading| heading.role = role);
    }
}

impl Vocabulary for Role {
    const ROW_NOUN: &str = "row";
    const DURATION: Self = Self::Time;

    fn assign(heading: &mut Heading, subject: &str) {
        let key = folded(subject);
        let core = without(FILLERS, &key);
        let is = |list: &str| has(list, &key) || has(list, &core);
        let is_pair = |first, second| {
            core.split_once(' ').is_some_and(|words| has(first, words.0) && has(second, words.1))
        };
        // As in "Buffer after machine" and "Changeover from".
        let lists = ["buffer|puffer", MACHINE[0], SETUP];
        let bare = lists.iter().fold(core.clone(), |words, list| without(list, &words));
        let mut others = OTHERS.iter().filter(|other| is(other.0) || has(other.0, &bare));
        let job = without("name|id|no|nr|number", &key);
        heading.role = if is(FROM) || has(FROM, &bare) {
            Self::From
        } else if is(TO) || has(TO, &bare) {
            Self::To
        } else if is_pair(FROM, TO) || (key.starts_with("from ") && key.contains(" to ")) {
            Self::FromTo
        } else if is_pair(TO, FROM) || (key.starts_with("to ") && key.contains(" from ")) {
            Self::ToFrom
        } else if let Some(&(_, role)) = others.next() {
            role
        } else if MACHINE.into_iter().any(is) {
            Self::Machine
        } else if has_any("cost|costs|kosten", &key) {
            Self::Remark
        } else if is(TIME) || has_any(SETUP, &key) || has(CLEANING, &core) {
            Self::Time
        } else if JOB[..2].iter().any(|list| has(list, &job)) {
            Self::Job
        } else if is(TOTAL) {
            Self::Remark
        } else {
            Self::Unknown
        };
        // As in "SetupMin" and "Minutes of setup".
        if heading.role == Self::Time && heading.unit.is_none() {
            heading.unit = key.split(' ').filter(|it| it.len() > 2).find_map(|it| it.parse().ok());
        }
    }

    /// "Days" and "Working days" have passed for a unit so far.
    fn revise(headings: Vec<&mut Heading>) {
        let days = headings.into_iter().filter(|heading| has(DAYS, &folded(&heading.text)));
        days.for_each(|heading| heading.role = Self::Days);
    }

    fn class(self) -> HeadingClass {
        match self {
            Self::Time => HeadingClass::Duration,
            Self::Unknown => HeadingClass::Unknown,
            _ => HeadingClass::Known,
        }
    }
}
