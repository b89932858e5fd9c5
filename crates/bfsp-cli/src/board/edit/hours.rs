//! Breakdowns and overtime.

use bfsp_model::files::Document;
use bfsp_model::files::internal::printable;
use bfsp_model::{Downtime, Instance, Shift, Time};
use serde::{Deserialize, Serialize};

use super::fields::Times;
use crate::board::refusal::{Outcome, refuse};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Breakdown,
    Overtime,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Breakdown => "downtime",
            Self::Overtime => "overtime",
        }
    }
}

#[derive(Deserialize)]
pub struct HoursForm {
    kind: Kind,
    /// None for the whole line.
    machine: Option<usize>,
    from: String,
    to: String,
}

/// One row of the shop's downtime, or of its shifts that hold once.
#[derive(Serialize)]
pub struct Listed {
    kind: Kind,
    index: usize,
    text: String,
}

impl HoursForm {
    pub fn apply(&self, document: Document) -> Outcome<(String, Document)> {
        let mut read = Times::new(document);
        let [from, to] =
            [read.moment("from", &self.from)?, read.moment("to", &self.to)?].map(|it| read.get(it));
        let (shop, units) = (read.document.instance(), read.document.units());
        let machine = self
            .machine
            .map(|it| shop.machine_names().get(it).ok_or("there is no such machine"))
            .transpose()?;
        let begin = shop.now().unwrap_or(0);
        if to <= from {
            return refuse("it must end after it begins");
        } else if to <= begin {
            return refuse(format!(
                "it is over before the plan begins, at {}",
                units.moment_text(begin)
            ));
        }
        let changed = match self.kind {
            Kind::Breakdown => shop
                .to_builder()
                .downtime(machine.into_iter().fold(Downtime::new(from, to), Downtime::on)),
            Kind::Overtime => {
                shop.to_builder().shift(machine.into_iter().fold(Shift::once(from, to), Shift::on))
            }
        };
        let (changed, place) = (changed.build()?, scope(machine));
        // On a machine without shifts, hours that hold once would close it at all others.
        let open = |shop: &Instance, machine| shop.calendar(machine).open_time(0..to);
        let gains =
            Vec::from_iter((0..shop.machine_count()).map(|it| open(&changed, it) - open(shop, it)));
        if self.kind == Kind::Overtime
            && (gains.iter().any(|&it| it < 0) || gains.iter().all(|&it| it == 0))
        {
            return refuse(format!(
                "that adds no hours, since {place} is open then anyway, or down"
            ));
        }
        let label = format!("Add {} on {place}", self.kind.noun());
        Ok((label, read.document.clone().with_instance(changed)))
    }
}

fn scope(machine: Option<&String>) -> String {
    machine.map_or("the whole line".to_owned(), |it| printable(it).into_owned())
}

/// Those that end after `begin`, earliest first.
pub fn listed(document: &Document, begin: Time) -> Vec<Listed> {
    let (shop, text) = (document.instance(), |time| document.units().moment_text(time));
    let closures = shop
        .downtime()
        .iter()
        .enumerate()
        .map(|(index, it)| (it.from, it.to, Kind::Breakdown, index, &it.machine));
    let once = shop.shifts().iter().enumerate().filter(|it| it.1.is_once);
    let once = once.map(|(index, it)| (it.from, it.to, Kind::Overtime, index, &it.machine));
    let mut rows = Vec::from_iter(closures.chain(once).filter(|it| it.1 > begin));
    rows.sort_by_key(|it| it.0);
    let row = |(from, to, kind, index, machine): (_, _, _, _, &Option<String>)| Listed {
        kind,
        index,
        text: format!("{}, {} to {}", scope(machine.as_ref()), text(from), text(to)),
    };
    rows.into_iter().map(row).collect()
}

pub fn without(document: Document, kind: Kind, index: usize) -> Outcome<Document> {
    let shop = document.instance();
    let closure = shop.downtime().get(index).filter(|_| kind == Kind::Breakdown);
    let shift = shop.shifts().get(index).filter(|it| kind == Kind::Overtime && it.is_once);
    if closure.is_none() && shift.is_none() {
        return refuse(format!("there is no such {}", kind.noun()));
    }
    let changed =
        shop.to_builder().retain_hours(|it| Some(it) != shift, |it| Some(it) != closure).build()?;
    Ok(document.with_instance(changed))
}
