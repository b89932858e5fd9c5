//! The flags of `board`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::input::InputArguments;

#[derive(Args)]
#[command(mut_arg("path", |path| path.required(false)))]
pub struct BoardArguments {
    /// Only print the page's address
    #[arg(long)]
    pub no_open: bool,

    /// The port to listen on [default: any that is free]
    #[arg(long, default_value_t = 0, hide_default_value = true)]
    pub port: u16,

    /// Where the boards are kept [default: bfsp/boards in the user's data folder]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub data: Option<PathBuf>,

    #[command(flatten)]
    pub input: Option<InputArguments>,
}
