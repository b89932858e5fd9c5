//! Everything that reaches stdout and stderr. Nothing here panics if either is closed or full.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;

use crate::internal::{Stream, StreamWriter};
use bfsp_model::files::internal::printable;
use tracing::Level;

use super::signals::STOP;

static STDERR: LazyLock<StreamWriter<'_>> =
    LazyLock::new(|| StreamWriter::new(Stream::Stderr, &STOP));

/// Writes to stdout. A reader that has left, as `head` does, is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    match Stream::Stdout.write(&STOP, write) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

/// Says one line on stderr.
pub fn say(message: impl Display) {
    // If stderr fails too, there is nobody left to tell.
    let _ = (&*STDERR).write_all(format!("{}\n", printable(&message.to_string())).as_bytes());
}

/// Sends the libraries' events to stderr: more of them for each `-v`.
pub fn start_tracing(verbosity: u8) {
    let level = match verbosity {
        0 => return,
        1 => Level::DEBUG,
        _ => Level::TRACE,
    };
    tracing_subscriber::fmt()
        .with_max_level(level)
        .with_timer(tracing_subscriber::fmt::time::uptime())
        .with_ansi(io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none())
        .with_writer(|| &*STDERR)
        .log_internal_errors(false)
        .init();
}
