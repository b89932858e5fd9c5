//! What the text of one cell can mean: a number, a duration, a date or days of the week.

mod characters;
mod date;
mod decimal;
mod duration;
mod flag;
mod number;
mod ratio;
mod spelling;
mod value;
mod weekdays;
mod zone;

pub use characters::{folded, loose_key, name_key, plain, trim};
pub use date::{DAY, WEEK, WrittenDate, date_text, parse_start, seconds_text};
pub use decimal::Decimal;
#[cfg(feature = "spreadsheets")]
pub use duration::{iso_duration, without_excess_digits};
pub use flag::parse_flag;
pub use number::Number;
pub use ratio::{Ratio, Ticks};
pub use spelling::Spelling;
pub use value::Value;
pub use weekdays::{Language, Weekdays};
pub use zone::Zone;
