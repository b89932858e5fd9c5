//! Hands each trial to its program.

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use bfsp_model::files::{Document, Format};

use super::names::{self, HYBRID, SETUPS, TARDINESS};
use super::record::{Record, TrialResult};
use super::settings::{Program, Trial};
use super::{PYJOBSHOP, pyjobshop, shops, solve};
use crate::machine;

const PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../benches/peers");

/// What some suites need from outside the repository.
#[derive(clap::Args, Default)]
pub struct Inputs {
    /// For `other-solvers` and `pyjobshop`: an interpreter that has benches/peers/requirements.txt
    #[arg(long, value_name = "PATH")]
    pub python: Option<PathBuf>,
    /// For `side-by-side`: the xtask binary of another commit
    #[arg(long, value_name = "PATH")]
    pub baseline: Option<PathBuf>,
    /// For `proofs`: an instance file with weights and due dates
    #[arg(long, value_name = "PATH")]
    pub file: Option<PathBuf>,
    /// For `published` and `time-to-target`: a folder with Ruiz's instances, named like sdst10_ta001.txt
    #[arg(long, value_name = "DIR")]
    pub setups: Option<PathBuf>,
    /// For `published`: a folder with Vallada's instances, named like I_0.2_0.6_50_10_1.txt
    #[arg(long, value_name = "DIR")]
    pub tardiness: Option<PathBuf>,
    /// For `hybrid`: a folder with Naderi's hybrid flow shops, named like hybrid_17.txt
    #[arg(long, value_name = "DIR")]
    pub hybrid: Option<PathBuf>,
}

impl Inputs {
    /// The default run on the named instance, with the instance's file if it is one and was given.
    pub fn trial(&self, name: &str, time_limit: f64) -> Trial {
        let own = self.file.clone().filter(|_| name == names::FILE);
        let name = own.as_ref().map_or(name.to_owned(), |path| path.display().to_string());
        let file = own.or_else(|| self.published_file(&name)?.1);
        Trial { file, ..Trial::new(&name, time_limit) }
    }

    /// The flag that the trial needs, if it was not given.
    pub fn missing_flag(&self, trial: &Trial) -> Option<&'static str> {
        match trial.program {
            Program::Peer if self.python.is_none() => Some("--python"),
            Program::Baseline if self.baseline.is_none() => Some("--baseline"),
            _ if trial.file.is_some() => None,
            _ if trial.instance == names::FILE => Some("--file"),
            _ => self.published_file(&trial.instance).map(|(flag, _)| flag),
        }
    }

    /// For an instance that is other people's file: the flag for its folder, and the file if that
    /// was given.
    pub fn published_file(&self, instance: &str) -> Option<(&'static str, Option<PathBuf>)> {
        let folders = [
            (SETUPS, "--setups", &self.setups),
            (TARDINESS, "--tardiness", &self.tardiness),
            (HYBRID, "--hybrid", &self.hybrid),
        ];
        let (_, flag, folder) =
            folders.into_iter().find(|(start, ..)| instance.starts_with(start))?;
        Some((flag, folder.as_ref().map(|folder| folder.join(names::split(instance).0))))
    }
}

pub struct Runner<'a> {
    inputs: &'a Inputs,
    pub hardware: String,
    versions: HashMap<Program, String>,
}

impl<'a> Runner<'a> {
    /// Tries every input now, so that a wrong path does not show only after hours.
    pub fn new(inputs: &'a Inputs) -> Result<Self> {
        let own = [Program::Child, Program::Inline].map(|own| (own, machine::VERSION.to_owned()));
        let mut runner = Self { inputs, hardware: machine::hardware(), versions: own.into() };
        let others = [(Program::Peer, &inputs.python), (Program::Baseline, &inputs.baseline)];
        for (program, _) in others.into_iter().filter(|(_, path)| path.is_some()) {
            let script = (program == Program::Peer).then(|| Path::new(PEERS).join("solve.py"));
            let printed = output(runner.command(program)?.args(script).arg("--version"), &[])?;
            runner.versions.insert(program, String::from_utf8_lossy(&printed).trim().to_owned());
        }
        if inputs.file.is_some() {
            shops::load(&Trial { file: inputs.file.clone(), ..Trial::default() })?;
        }
        Ok(runner)
    }

    /// What a program says of itself; `None` if it was not given.
    pub fn program_version(&self, program: Program) -> Option<&str> {
        self.versions.get(&program).map(String::as_str)
    }

    /// What a record of this trial must have as its version to be used again.
    pub fn version(&self, trial: &Trial) -> Result<String> {
        let program = self.program_version(trial.program).context("the program was not given")?;
        let Some(path) = &trial.file else { return Ok(program.to_owned()) };
        let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        Ok(format!("{program}, file {:08x}", crc32fast::hash(&bytes)))
    }

    pub fn run(&self, trial: &Trial) -> Result<Record> {
        let result = match trial.program {
            Program::Inline => {
                solve::solve(trial).map(|result| TrialResult { peak_megabytes: None, ..result })
            }
            Program::Child | Program::Baseline => self.run_xtask(trial),
            Program::Peer => self.run_peer(trial),
        };
        let result = result.with_context(|| format!("{} on {}", trial.label(), trial.instance))?;
        let (version, hardware) = (self.version(trial)?, self.hardware.clone());
        Ok(Record { version, hardware, trial: trial.clone(), result })
    }

    fn run_xtask(&self, trial: &Trial) -> Result<TrialResult> {
        let printed =
            output(self.command(trial.program)?.arg("trial"), &serde_json::to_vec(trial)?)?;
        Ok(serde_json::from_slice(&printed)?)
    }

    fn run_peer(&self, trial: &Trial) -> Result<TrialResult> {
        let shop = Document::new(&trial.instance, shops::load(trial)?);
        let mut command = self.command(Program::Peer)?;
        match &*trial.method {
            PYJOBSHOP => command.arg(Path::new(PEERS).join("pyjobshop_model.py")),
            method => command.arg(Path::new(PEERS).join("solve.py")).arg(method),
        };
        command.arg(format!("--seconds={}", trial.time_limit));
        command.arg(format!("--threads={}", machine::threads(trial.threads)));
        if trial.method == PYJOBSHOP {
            let printed = output(&mut command, &pyjobshop::input(shop.instance()))?;
            return pyjobshop::result(&printed, trial, shop.instance());
        }
        let printed = output(&mut command, &shop.to_bytes(Format::Csv)?)?;
        solve::simulated(serde_json::from_slice(&printed)?, trial, shop.instance())
    }

    fn command(&self, program: Program) -> Result<Command> {
        Ok(Command::new(match program {
            Program::Child | Program::Inline => own_binary()?,
            Program::Baseline => self.inputs.baseline.clone().context("give --baseline")?,
            Program::Peer => self.inputs.python.clone().context("give --python")?,
        }))
    }
}

/// On Linux this stays the running binary even if a build replaces its file, so that no record
/// gets the version of other code.
fn own_binary() -> Result<PathBuf> {
    let running = Path::new("/proc/self/exe");
    Ok(if running.exists() { running.to_owned() } else { env::current_exe()? })
}

/// What the command prints. Its own messages go straight to standard error.
fn output(command: &mut Command, input: &[u8]) -> Result<Vec<u8>> {
    let name = command.get_program().display().to_string();
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = child.with_context(|| format!("cannot start {name}"))?;
    // If it has left without reading, its exit status says more than the broken pipe does.
    let _ = child.stdin.take().map(|mut stdin| stdin.write_all(input));
    let output = child.wait_with_output()?;
    ensure!(output.status.success(), "{name} failed ({})", output.status);
    Ok(output.stdout)
}
