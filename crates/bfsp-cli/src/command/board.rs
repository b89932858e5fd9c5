//! The command `board`.

use super::advice::Failure;
use super::arguments::BoardArguments;
use super::outputs::{catch_signals, print};
use super::signals::STOP;
use super::terminal::say;
use crate::board::{Refusal, Server, Session};

pub fn board(arguments: &BoardArguments) -> Result<(), Failure> {
    let failure = |Refusal(message)| Failure { message, code: 2 };
    let usual = || Some(dirs::data_local_dir()?.join("bfsp").join("boards"));
    let folder = arguments.data.clone().or_else(usual);
    let folder = folder.ok_or_else(|| {
        failure("there is no folder to keep boards in; name one with --data".into())
    })?;
    let server = Server::bind(arguments.port)
        .map_err(|error| Failure::system(&format!("listen on port {}", arguments.port), error))?;
    let mut session = Session::new(&folder).map_err(failure)?;
    match &arguments.input {
        Some(input) => session.open_path(&input.path, input.settings()).map_err(failure)?,
        None => session.resume_latest(),
    }
    catch_signals()?;
    print(|out| writeln!(out, "{}", server.address()))?;
    say(format!("the work is kept in {}; Ctrl-C stops the board", folder.display()));
    if !arguments.no_open && open::that_detached(server.address()).is_err() {
        say("no browser was found; open the address in one");
    }
    match server.run(session, &STOP).map_err(|error| Failure::system("serve the board", error))? {
        Some(cause) => {
            Err(Failure { message: format!("the last steps are not saved: {cause}"), code: 1 })
        }
        None => Ok(()),
    }
}
