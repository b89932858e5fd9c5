//! Turns keyword arguments, which arrive as a JSON object, into the library's settings.

use bfsp_cli::Replan;
use bfsp_cli::internal::{TextValue, memory, work};
use bfsp_model::Objective;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::error::{Failure, Fallible};

pub struct Keywords(Map<String, Value>);

impl Keywords {
    /// Sizes may be texts such as `8G`, as on the command line.
    pub fn parse(json: &str) -> Fallible<Self> {
        let map =
            serde_json::from_str(json).map_err(|error| Failure::input("the keywords", error, None));
        let mut map: Map<String, Value> = map?;
        for (key, value) in &mut map {
            let parse = match key.as_str() {
                "memory_limit" => memory,
                "work_limit" => work,
                _ => continue,
            };
            let text = value.as_str().map_or_else(|| value.to_string(), String::from);
            let invalid = |advice| Failure::keyword(key, format!("invalid {value}: {advice}"));
            *value = parse(&text).map_err(invalid)?.into();
        }
        Ok(Self(map))
    }

    /// Takes one keyword out, as an object of its own.
    pub fn split_off(&mut self, key: &str) -> Self {
        Self(self.0.remove_entry(key).into_iter().collect())
    }

    /// Takes the saved plan out. Its JSON, if `contents` has it, is not read from its path.
    pub fn take_replan(&mut self, contents: Option<String>) -> Fallible<Option<Replan>> {
        let replan = self.0.remove("replan").map(serde_json::from_value::<Replan>).transpose();
        Ok(replan.map_err(|error| Failure::keyword("now", error))?.map(|it| it.contents(contents)))
    }

    pub fn objective(&self) -> Option<Objective> {
        Objective::parse(self.0.get("objective")?.as_str()?).ok()
    }

    /// Whether the solver will make threads of its own.
    pub fn sets_threads(&self) -> bool {
        self.0.get("threads").is_some_and(|threads| *threads != 0)
    }

    /// Each keyword is tried alone first, so that an error can name it.
    pub fn settings<T: DeserializeOwned>(&self) -> Fallible<T> {
        for (key, value) in &self.0 {
            let alone = Map::from_iter([(key.clone(), value.clone())]);
            serde_json::from_value::<T>(alone.into())
                .map_err(|error| Failure::keyword(key, error))?;
        }
        serde_json::from_value(self.0.clone().into()).map_err(Failure::runtime)
    }
}
