//! What each command asks of the library, and in which order.

use std::path::Path;
use std::time::Instant;

use crate::internal::{
    Destination, UsedFiles, bakery_sample, incomplete_proof, line_sample, ovens_sample, recipe,
    sample,
};
use crate::settings::with_stored_files;
use crate::{Error, EvaluateSettings, InputSettings, Order, PreparedQuestion};
use bfsp_model::files::Format;
use clap::{ArgMatches, CommandFactory};

use super::advice::{Failure, notify};
use super::arguments::{
    Command, CommandLine, InputArguments, OutputArguments, QuestionArguments, SolveArguments,
    WhatIfArguments,
};
use super::checking::check;
use super::large_numbers::write_json;
use super::live_line::LiveLine;
use super::loading::{shop_and_named_plan, shop_and_plan};
use super::outputs::{Outputs, catch_signals, print, write_file, write_shop};
use super::signals::STOP;
use super::terminal::say;

/// `started` is when the process began, which is where the time limit counts from.
pub fn run(command: Command, matches: &ArgMatches, started: Instant) -> Result<(), Failure> {
    match command {
        Command::Solve(arguments) => solve(&arguments, started),
        #[cfg(feature = "board")]
        Command::Board(arguments) => super::board::board(&arguments),
        Command::Check(arguments) => {
            check(&arguments, matches.subcommand_matches("check").unwrap_or(matches))
        }
        Command::WhatIf(arguments) => what_if(&arguments, started),
        Command::Explain(arguments) => {
            let (question, outputs) = question(&arguments, started)?;
            let answer = question.explain()?;
            warn(answer.warnings());
            outputs.write_answer(
                answer.outcome(),
                |it| answer.write_json(it),
                |it| answer.write_text(it),
            )
        }
        Command::Promise(arguments) => {
            let (question, outputs) = question(&arguments, started)?;
            let answer = question.promise()?;
            warn(answer.warnings());
            outputs.write_answer(
                answer.outcome(),
                |it| answer.write_json(it),
                |it| answer.write_text(it),
            )
        }
        Command::Evaluate { objective, then, order, schedule, replan, output, input } => {
            let order = schedule.map(Order::Schedule).or(order.order());
            let used =
                files_read(&input, order.as_ref().and_then(Order::path), replan.replan.as_deref())?;
            let outputs = Outputs::check(&output, used)?;
            let (document, replan) = shop_and_plan(&input, replan.replan.as_deref())?;
            outputs.spare(&document)?;
            let settings = EvaluateSettings::default().objective(objective).then(then);
            let settings = settings.order(order).replan(replan);
            let plan = settings.evaluate(&document, notify)?;
            warn(&plan.warnings());
            outputs.write(&plan)
        }
        Command::Merge { input, checkpoints, output } => {
            let used = files_read(&input, None, None)?.also_merging(&checkpoints);
            let outputs = Outputs::check(&output, used)?;
            let document = input.settings().load(&input.path, notify)?;
            outputs.spare(&document)?;
            let plan = crate::merge(&document, &checkpoints)?;
            warn(plan.solution().and_then(incomplete_proof).as_slice());
            outputs.write(&plan)
        }
        Command::Generate { name, jobs, machines, seed, scenario, output } => write_shop(
            output.as_deref().unwrap_or(Path::new("-")),
            None,
            UsedFiles::default(),
            || {
                let (recipe, name) = recipe(name, jobs.unwrap_or(0), machines.unwrap_or(0), seed)?;
                InputSettings::default().scenario(scenario).generate(recipe, &name, |_| {})
            },
        ),
        Command::Convert { output, to, replan, input } => {
            let used = files_read(&input, None, replan.replan.as_deref())?;
            let is_workbook = to.or_else(|| Format::for_output(&output)) == Some(Format::Xlsx);
            write_shop(&output, to, used, || {
                match shop_and_named_plan(&input, replan.replan.as_deref())? {
                    (document, Some(replan)) if is_workbook => {
                        replan.apply_as_progress(&document, notify)
                    }
                    (document, Some(replan)) => replan.apply(&document, notify),
                    (document, None) => Ok(document),
                }
            })
        }
        Command::Sample { file, output, line, bakery, ovens } => {
            let path = file.or(output).unwrap_or("orders.xlsx".into());
            let bytes = match (line, bakery, ovens) {
                (true, ..) => line_sample(&path),
                (_, true, _) => bakery_sample(&path),
                (.., true) => ovens_sample(&path),
                _ => sample(&path),
            }?;
            write_file(&Destination::new(&path)?, |out| out.write_all(&bytes))?;
            say(format!("next: bfsp-cli solve {} --output plan.html", path.display()));
            Ok(())
        }
        Command::Completions { shell } => {
            // The generator panics if its writer fails, so it writes to memory.
            let (mut script, mut command) = (Vec::new(), CommandLine::command());
            clap_complete::generate(shell, &mut command, env!("CARGO_PKG_NAME"), &mut script);
            print(|out| out.write_all(&script))
        }
    }
}

fn solve(arguments: &SolveArguments, started: Instant) -> Result<(), Failure> {
    let (settings, input) = (arguments.settings(), &arguments.input);
    settings.check()?;
    let (order, saved_plan) = (&arguments.order.sequence_file, &arguments.replan.replan);
    let check_outputs = |output: &OutputArguments| {
        let mut used = files_read(input, order.as_deref(), saved_plan.as_deref())?;
        if let Some(checkpoint) = &arguments.checkpoint {
            used.add(checkpoint, "the checkpoint")?;
        }
        Outputs::check(output, used)
    };
    let mut outputs = check_outputs(&arguments.output)?;

    // Reading may wait for a keyboard or a pipe, so until it ends Ctrl-C keeps its usual effect.
    let (document, replan) = match settings.part {
        Some(_) => shop_and_named_plan(input, None)?,
        None => shop_and_plan(input, saved_plan.as_deref())?,
    };
    if !document.settings().is_empty() {
        let OutputArguments { json, output, dispatch } = &arguments.output;
        let output = with_stored_files(output, "output", &document)?;
        let dispatch = with_stored_files(dispatch, "dispatch", &document)?;
        outputs = check_outputs(&OutputArguments { json: *json, output, dispatch })?;
    }
    outputs.spare(&document)?;
    let run = settings.replan(replan).prepare(&document, notify)?;
    catch_signals()?;
    let mut run = run.share_time_limit(started, &outputs.formats(), notify).cancel_flag(&STOP);
    let (units, limit) = (run.units(), run.time_limit());
    if let Some(live_line) = LiveLine::start(units, run.objective(), started, limit) {
        // The run owns the line, so it is cleared before anything else is printed.
        run = run.observer(move |progress| live_line.show(progress));
    }
    let plan = run.solve()?;
    warn(&plan.warnings());
    outputs.write(&plan)
}

fn what_if(arguments: &WhatIfArguments, started: Instant) -> Result<(), Failure> {
    let input = &arguments.input;
    files_read(
        input,
        arguments.order.sequence_file.as_deref(),
        arguments.replan.replan.as_deref(),
    )?;
    let (document, replan) = shop_and_plan(input, arguments.replan.replan.as_deref())?;
    let study = arguments.settings().replan(replan).prepare(&document, notify)?;
    catch_signals()?;
    let mut study = study.started(started).cancel_flag(&STOP);
    let (units, limit) = (study.units(), study.time_limit());
    if let Some(live_line) = LiveLine::start(units, study.objective(), started, limit) {
        study = study.observer(move |progress| live_line.show_what_if(progress));
    }
    let result = study.run()?;
    warn(result.warnings());
    print(|out| match arguments.json {
        true => write_json(out, |out| result.write_json(out)),
        false => result.write_text(out),
    })
}

fn question(
    arguments: &QuestionArguments,
    started: Instant,
) -> Result<(PreparedQuestion<'static>, Outputs), Failure> {
    let (input, settings) = (&arguments.input, arguments.settings());
    let (schedule, replan) = (arguments.schedule.as_deref(), arguments.replan.replan.as_deref());
    let outputs = Outputs::check(&arguments.output, files_read(input, schedule, replan)?)?;
    let (document, plan) = shop_and_plan(input, schedule.or(replan))?;
    outputs.spare(&document)?;
    let settings = if schedule.is_some() { settings.schedule(plan) } else { settings.replan(plan) };
    let question = settings.prepare(&document, &arguments.job, notify)?;
    catch_signals()?;
    Ok((question.started(started).writing(&outputs.formats()).cancel_flag(&STOP), outputs))
}

fn files_read(
    input: &InputArguments,
    order: Option<&Path>,
    saved_plan: Option<&Path>,
) -> Result<UsedFiles, Error> {
    UsedFiles::reading(&input.path, order)?.also_reading(input.settings().line_files(), saved_plan)
}

fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| say(format!("warning: {warning}")));
}
