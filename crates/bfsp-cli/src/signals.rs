//! Turns Ctrl-C and `kill` into a request to stop with the best schedule so far.

use std::io;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::failure::Failure;

/// Whether the user has asked the run to stop.
#[derive(Default)]
pub struct Interrupt {
    requested: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
}

impl Interrupt {
    /// From now on the signals set the flag instead of ending the process.
    ///
    /// A second signal does no more than the first: `timeout` and some shells deliver each twice.
    pub fn catch() -> Result<Self, Failure> {
        let interrupt = Self::default();
        let register = |signal: i32| -> io::Result<()> {
            flag::register_usize(signal, Arc::clone(&interrupt.signal), signal as usize)?;
            flag::register(signal, Arc::clone(&interrupt.requested)).map(drop)
        };
        register(SIGINT)
            .and_then(|()| register(SIGTERM))
            .map_err(|error| Failure::system(format_args!("cannot catch Ctrl-C: {error}")))?;
        Ok(interrupt)
    }

    pub fn flag(&self) -> &AtomicBool {
        &self.requested
    }

    /// Success, or the shell's code for the signal that came: 130 for Ctrl-C.
    pub fn exit_code(&self) -> ExitCode {
        match self.signal.load(Ordering::SeqCst) {
            0 => ExitCode::SUCCESS,
            signal => ExitCode::from(128 + signal as u8),
        }
    }
}

/// Makes a write past `ulimit -f` fail like one to a full disk, instead of ending the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    if let Err(error) = flag::register(signal_hook::consts::SIGXFSZ, Arc::default()) {
        tracing::debug!(%error, "cannot catch SIGXFSZ");
    }
}
