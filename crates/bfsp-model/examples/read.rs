//! Says how a file is read: `cargo run -p bfsp-model --all-features --example read FILE`.

use std::process::ExitCode;

use bfsp_model::files::ReadOptions;

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: read FILE");
        return ExitCode::FAILURE;
    };
    match ReadOptions::new().read_all(path) {
        Ok(documents) => {
            for document in documents {
                println!("{}: {}", document.name(), document.summary());
                document.notices().iter().for_each(|notice| println!("note: {notice}"));
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
