//! What puts the dates of a plan in doubt, once it is known how far the plan reaches.

use super::Document;
use crate::files::message::{listed, quoted};
use crate::{Instance, Time};

/// Shared with `bfsp-cli` of the same version. Not part of the stable interface.
#[doc(hidden)]
impl Document {
    /// The warnings, each with its remedy, for a plan that ends at this time.
    pub fn calendar_warnings(&self, end: Time) -> Vec<String> {
        self.unlisted_hours(end).into_iter().chain(self.change_of_clock(end)).collect()
    }

    fn unlisted_hours(&self, end: Time) -> Option<String> {
        let shop = &self.instance;
        let last = shop.shifts().iter().filter(|it| it.is_once).map(|it| it.to).max();
        let last = self.units.moment_text(last.filter(|&last| last < end)?);
        let machines = shop.machine_names().iter().filter(|name| has_only_dates(shop, name));
        let machines = listed(machines.map(|name| quoted(name)), 12);
        (!machines.is_empty()).then(|| {
            format!(
                "the plan runs past {last}, where the listed hours of {machines} end, and takes them \
                 as open round the clock from then on; list more dates, or add the hours of the week"
            )
        })
    }

    fn change_of_clock(&self, end: Time) -> Option<String> {
        let (units, now) = (&self.units, self.instance.now().unwrap_or(0));
        let (date, minutes) = units.zone.as_ref()?.change(units.date(now)?..units.date(end)?)?;
        let (way, error) = if minutes > 0 { ("forward", "more") } else { ("back", "less") };
        let minutes = minutes.abs();
        Some(format!(
            "the clocks go {way} on {date}, and the plan counts {minutes} minutes {error} for that \
             night than it has; if the line works then, allow for them in its hours"
        ))
    }
}

fn has_only_dates(shop: &Instance, machine: &String) -> bool {
    let covers = |name: &Option<String>| name.as_ref().is_none_or(|name| name == machine);
    let mut shifts = shop.shifts().iter().filter(|shift| covers(&shift.machine)).peekable();
    shifts.peek().is_some() && shifts.all(|shift| shift.is_once)
}
