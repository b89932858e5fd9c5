//! What one more buffer place, or a faster machine, would gain.

mod budget;
mod gain;
mod improvement;
mod json;
mod prepared;
mod settling;
mod study;
mod text;

pub use budget::Budget;
pub use gain::{Gain, Verdict, WhatIf};
pub use improvement::Improvement;
pub use prepared::{PreparedWhatIf, WhatIfProgress};
pub use text::what_if_progress_text;
