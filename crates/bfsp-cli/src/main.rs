//! Plans a production line from a spreadsheet or a benchmark file.

use std::process::ExitCode;

fn main() -> ExitCode {
    bfsp_cli::internal::run_command(std::env::args_os().collect()).into()
}
