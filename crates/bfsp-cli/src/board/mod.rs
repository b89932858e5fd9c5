//! The planning board: a local server, and the page in `web/` that it serves.
//!
//! The page draws and sends intents. All timing and wording is done here, by the library that the command uses too.

// The layers, from the bottom.
//
// 1. `refusal`, `source`, `reading`: the opened file, and how it is read.
// 2. `carry`, `difference`, `edit`: from one plan to the next.
// 3. `history`, `task`: the stored steps, and the runs in the background.
// 4. `view`, `query`: what the page shows.
// 5. `session`: one planner's work, whatever carries the requests.
// 6. `server`: HTTP.
mod carry;
mod difference;
mod edit;
mod history;
mod query;
mod reading;
mod refusal;
mod server;
mod session;
mod source;
mod task;
mod view;

pub use refusal::Refusal;
pub use server::Server;
pub use session::Session;
