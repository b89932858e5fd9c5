//! The suites that measure the solver's speed and quality.

mod classic;
mod gaps;
mod large;
mod limits;
mod lines;
mod objectives;
mod other_solvers;
mod proofs;
mod published;
mod shapes;
mod side_by_side;
mod steadiness;

use anyhow::Result;

use crate::suite::{self, Selection, Suite};
use crate::trial::Inputs;

const SUITES: &[Suite] = &[
    classic::NODE_RATE,
    large::DEFAULTS,
    large::ONE_THREAD,
    large::ONE_SECOND,
    large::QUICK_OPTIMA,
    shapes::UNSEEN,
    shapes::HUGE,
    shapes::UNITS,
    shapes::UNUSUAL,
    steadiness::SEEDS,
    steadiness::THREADS,
    limits::TIME,
    limits::MEMORY,
    proofs::TAILLARD,
    proofs::CLASSES,
    proofs::CLASS_27,
    proofs::FRONTIER,
    proofs::REACH,
    gaps::TARDINESS,
    gaps::MAKESPAN,
    gaps::FLOW_TIME,
    other_solvers::PEERS,
    other_solvers::CLASSIC,
    objectives::MAKESPAN_PROOFS,
    objectives::MAKESPAN_MATCHES,
    objectives::MAKESPAN_GAPS,
    objectives::WEIGHTED,
    objectives::FLOW_TIME,
    objectives::WEIGHTED_FILE,
    lines::PROOFS,
    lines::PAIR_PROOFS,
    lines::MIXED_PROOFS,
    lines::UNLIMITED_MATCHES,
    lines::SETUP_MATCHES,
    lines::LARGE,
    published::MAKESPAN,
    published::FLOW_TIME,
    published::SETUPS,
    published::TARDINESS,
    side_by_side::PROOFS,
    side_by_side::SEARCH,
    side_by_side::TENTH,
    proofs::REACH_OF_BASELINE,
];

#[derive(clap::Args)]
#[command(after_help = "All suites in full take hours. Examples:
  cargo xtask benchmark --list
  cargo xtask benchmark node-rate taillard
  cargo xtask benchmark search --scenarios 1,3 --time-limit 1
  cargo xtask benchmark frontier --replicates 1 --budget 600
  cargo xtask benchmark peers --python .venv/bin/python")]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    inputs: Inputs,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    suite::run("benchmark", SUITES, &arguments.selection, &arguments.inputs)
}
