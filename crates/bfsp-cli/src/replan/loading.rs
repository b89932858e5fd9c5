//! Loads a shop together with its saved plan, which may lie in the same workbook.

use std::path::Path;
use std::sync::Arc;

use bfsp_model::files::Document;

use crate::error::Error;
use crate::notice::Notice;
use crate::saved_workbook::{RECORD_SHEET, is_workbook, schedule_in};
use crate::settings::{InputSettings, Replan};

impl InputSettings {
    /// The shop, whose rules may name the plan's jobs although those have left the orders.
    pub(crate) fn load_after(
        &self,
        input: &Path,
        replan: &Replan,
        notify: impl Fn(Notice<'_>),
    ) -> Result<Arc<Document>, Error> {
        let options = self.reading.clone().unwrap_or_default().earlier_jobs(replan.known_jobs()?);
        self.clone().reading(options).load(input, notify)
    }

    /// The shop, and the plan in it if it is a workbook that this program wrote.
    pub(crate) fn load_with_own_plan(
        &self,
        input: &Path,
        notify: impl Fn(Notice<'_>),
    ) -> Result<(Arc<Document>, Option<Replan>), Error> {
        let loaded = self.load(input, &notify).map(|it| (it, None));
        // Only a workbook that the shop's reader could open is known to be of a size that fits the memory.
        let is_opened = match &loaded {
            Err(Error::Read(error)) => error.place().row.is_some(),
            loaded => loaded.is_ok(),
        };
        if !is_opened || !is_workbook(input) {
            return loaded;
        }
        let contents = match schedule_in(input) {
            Ok(Some(contents)) => Some(contents),
            Err(cause) if cause.to_string().contains(RECORD_SHEET) => {
                return Err(Error::SavedPlan(input.to_owned(), cause));
            }
            _ => return loaded,
        };
        let replan = Replan { is_implied: true, contents, ..Replan::against(input) };
        let document =
            loaded.map(|it| it.0).or_else(|_| self.load_after(input, &replan, notify))?;
        let replan = self.with_present(replan, &document);
        Ok((document, Some(replan)))
    }

    /// The shop has the present, but has one that is before its start as 0.
    pub(crate) fn with_present(&self, replan: Replan, document: &Document) -> Replan {
        let given = serde_json::to_value(&self.reading).unwrap_or_default();
        let now = given["now"].as_str().filter(|_| document.instance().now() == Some(0));
        let order = given["date_order"].as_str().and_then(|name| name.parse().ok());
        Replan { now: now.map(str::to_owned), date_order: order, ..replan }
    }
}
