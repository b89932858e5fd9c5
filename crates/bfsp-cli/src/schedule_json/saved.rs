//! Reads a saved schedule, and checks it against a fresh timing.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use bfsp_model::files::Document;
use bfsp_model::internal::composed;
use bfsp_model::{Instance, Objective, Sequence, SequenceError, State};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::{FORMAT, VERSION, write};
use crate::error::Cause;
use crate::names::shortened;
use crate::plan::Plan;
use crate::settings::Then;

/// What an error asks for when a file is no saved schedule.
pub const SAVED_SCHEDULE: &str = "a schedule that was saved as .json";

/// A JSON object. Its values stay text, so that numbers are compared digit by digit.
type Object<'a> = BTreeMap<String, &'a RawValue>;

/// The keys that follow from the shop and the sequence, in the order of checking: a wrong unit or
/// time explains a wrong total, so it is reported first.
const CHECKED: [&str; 10] = [
    "unit",
    "start_date",
    "schedule",
    "machines",
    "value",
    "total_tardiness",
    "weighted_tardiness",
    "flow_time",
    "makespan",
    "late_jobs",
];

/// These are checked only if the saved and the fresh schedule have them.
const CHECKED_IF_THERE: [&str; 7] =
    ["buffers", "end", "weighted_late_jobs", "changeover_time", "firm", "then", "completed"];

pub struct SavedSchedule<'a>(Object<'a>);

impl<'a> SavedSchedule<'a> {
    pub fn parse(text: &'a str) -> Result<Self, Cause> {
        let object = serde_json::from_str(text);
        let saved = Self(object.map_err(|why| format!("this is not a schedule in JSON: {why}"))?);
        if !saved.get::<String>("format").is_ok_and(|format| format == FORMAT) {
            Err(format!("this is not a saved schedule: its \"format\" is not \"{FORMAT}\""))?;
        }
        match saved.get("version")? {
            1..=VERSION => Ok(saved),
            version => Err(format!(
                "the schedule has version {version}, and this release reads up to version {VERSION}; \
                 a newer one needs a newer bfsp-cli"
            ))?,
        }
    }

    /// Its order, without the jobs that the shop has as done and out of the sequence.
    pub fn sequence(&self, shop: &Instance) -> Result<Sequence, Cause> {
        let done = shop.state().iter().filter_map(|fact| match fact {
            State::Done { job, past, .. } if past.is_empty() => Some(composed(job)),
            _ => None,
        });
        let (done, names) = (HashSet::<_>::from_iter(done), self.get::<Vec<String>>("sequence")?);
        let names = names.iter().filter(|name| !done.contains(&composed(name)));
        Sequence::from_names(shop, names).map_err(|error| self.explained(error))
    }

    /// Explains jobs that are missing because they were done.
    fn explained(&self, error: SequenceError) -> Cause {
        let completed = self.get::<Vec<String>>("completed").unwrap_or_default();
        match &error {
            SequenceError::Missing { first, .. } if completed.contains(first) => {
                format!("{error}, which it lists as completed; give the progress too").into()
            }
            _ => error.into(),
        }
    }

    /// Times the sequence again, and fails at the first number that differs. No proof is run.
    pub fn check(&self, document: &Arc<Document>) -> Result<(Sequence, Objective), Cause> {
        let sequence = self.sequence(document.instance())?;
        let (objective, then) = self.objectives()?;
        let mut fresh = Vec::new();
        write(&Plan { then, ..Plan::timed(document, objective, &sequence) }, &mut fresh)?;
        let fresh: Object<'_> = serde_json::from_slice(&fresh)?;
        let is_shared = |key: &&str| self.0.contains_key(*key) && fresh.contains_key(*key);
        for key in CHECKED.into_iter().chain(CHECKED_IF_THERE.into_iter().filter(is_shared)) {
            compare(key, self.get(key)?, fresh[key]).map_err(|difference| {
                format!("the schedule does not fit this shop: {difference}{}", self.advice())
            })?;
        }
        if self.0.contains_key("status") {
            let (value, bound): (f64, f64) = (self.get("value")?, self.get("lower_bound")?);
            if bound > value {
                Err(format!("its lower bound {bound} is above its value {value}"))?;
            } else if self.get::<String>("status")? == "optimal" && bound < value {
                let gap = format!("its lower bound {bound} is below its value {value}");
                Err(format!("it is called optimal, but {gap}"))?;
            }
        }
        Ok((sequence, objective))
    }

    /// The orders alone do not give a schedule that began later than their start.
    pub fn advice(&self) -> String {
        let replanned = self.get::<Object<'_>>("replan").ok().and_then(|it| it.get("now").copied());
        let [replanned, began] = [replanned, self.0.get("now").copied()]
            .map(|now| now.map(|now| shortened(now.get(), 30)));
        match (replanned, began) {
            (Some(now), _) => {
                format!(
                    "; it was replanned at {now}, so it needs that moment and the saved plan again"
                )
            }
            (_, Some(now)) => {
                format!("; it began at {now}, so it needs that moment and any progress again")
            }
            _ => String::new(),
        }
    }

    /// Its objective, and its second one unless that was left to the default and there was none.
    pub fn objectives(&self) -> Result<(Objective, Option<Then>), Cause> {
        #[derive(Deserialize)]
        struct Second {
            objective: String,
        }
        let then = match self.has("then").then(|| self.get::<Option<Second>>("then")).transpose()? {
            Some(second) => Some(Then(second.map(|it| it.objective.parse()).transpose()?)),
            None => None,
        };
        Ok((self.get::<String>("objective")?.parse()?, then))
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.contains_key(key)
    }

    pub fn get<T: Deserialize<'a>>(&self, key: &str) -> Result<T, String> {
        let value = self.0.get(key).ok_or_else(|| format!("the key {key:?} is missing"))?;
        serde_json::from_str(value.get()).map_err(|error| format!("the key {key:?}: {error}"))
    }
}

/// Fails at the first value that differs. Layout, the order of keys, and keys that only one side
/// knows do not count.
fn compare(place: &str, saved: &RawValue, fresh: &RawValue) -> Result<(), String> {
    fn both<'a, T: Deserialize<'a>>(saved: &'a str, fresh: &'a str) -> Option<(T, T)> {
        serde_json::from_str(saved).ok().zip(serde_json::from_str(fresh).ok())
    }
    let (saved, fresh) = (saved.get(), fresh.get());
    if saved == fresh {
        return Ok(());
    }
    if let Some((saved, fresh)) = both::<Object<'_>>(saved, fresh) {
        let name = fresh.get("job").or(fresh.get("name"));
        let place = name.map_or(place.to_owned(), |name| format!("{place}({name})"));
        // An order's other columns, such as its customer, change no time.
        let mut shared = fresh
            .iter()
            .filter(|(key, _)| *key != "details")
            .filter_map(|(key, fresh)| Some((key, saved.get(key)?, fresh)));
        return shared
            .try_for_each(|(key, saved, fresh)| compare(&format!("{place}.{key}"), saved, fresh));
    }
    if let Some((saved, fresh)) = both::<Vec<&RawValue>>(saved, fresh) {
        if saved.len() != fresh.len() {
            return Err(format!("{place} has {} entries, not {}", saved.len(), fresh.len()));
        }
        let mut pairs = saved.iter().zip(fresh).enumerate();
        return pairs.try_for_each(|(index, (saved, fresh))| {
            compare(&format!("{place}[{index}]"), saved, fresh)
        });
    }
    // Another program may have rewritten 5 as 5.0, or a letter as its escape.
    let is_same_float =
        saved.contains(['.', 'e', 'E']) && both::<f64>(saved, fresh).is_some_and(|(a, b)| a == b);
    let is_same_text = |(a, b): (String, String)| composed(&a) == composed(&b);
    if is_same_float || both(saved, fresh).is_some_and(is_same_text) {
        return Ok(());
    }
    Err(format!("{place} is {}, but the shop gives {}", shortened(saved, 60), shortened(fresh, 60)))
}
