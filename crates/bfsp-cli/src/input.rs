//! Finds the shop that INPUT stands for, and says how it was read.

use std::io;
use std::path::Path;

use bfsp_bench::{Recipe, RecipeError};
use bfsp_model::files::{Document, Format};
use bfsp_model::{Instance, Objective};

use crate::arguments::InputArguments;
use crate::failure::Failure;
use crate::terminal;

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn load(arguments: &InputArguments) -> Result<Document, Failure> {
    let (path, options) = (&arguments.path, arguments.reading.options());
    let label = if is_stdin(path) { "standard input".into() } else { path.to_string_lossy() };
    let document = if is_stdin(path) {
        options.read_stream(io::stdin().lock(), &label)?
    } else if let Some(document) = generated(path)? {
        if arguments.reading == Default::default() {
            document
        } else {
            // Flags such as --unit and --start then mean what they do for the instance's file.
            options.read_bytes(&document.to_bytes(Format::Csv)?, &label)?
        }
    } else {
        options.read_path(path)?
    };
    terminal::say(format_args!("{label}: {}", document.summary()));
    document.notices().iter().for_each(terminal::note);

    let Some(scenario) = arguments.scenario else { return Ok(document) };
    let shop = document.instance();
    let effect = if shop.has_due_dates() { "replaces the input's" } else { "adds" };
    terminal::note(format_args!("--scenario {scenario} {effect} due dates"));
    let shop = match recipe(path) {
        // The same dates as the name with its `-s` ending has.
        Some(Ok(recipe)) if arguments.reading == Default::default() => {
            recipe.scenario(scenario).instance()?
        }
        _ => scenario.add_due_dates(shop)?,
    };
    Ok(document.with_instance(shop))
}

/// What the path means as an instance's name, unless a file has that name.
fn recipe(path: &Path) -> Option<Result<Recipe, RecipeError>> {
    let is_file = path.exists() && !path.is_dir();
    (!is_file).then(|| Recipe::from_name(&path.to_string_lossy()))
}

fn generated(path: &Path) -> Result<Option<Document>, Failure> {
    match recipe(path) {
        Some(Err(RecipeError::NotAName(_))) if matches!(path.try_exists(), Ok(false)) => {
            Err(Failure::input(format_args!(
                "{}: there is no such file, and it is no instance name such as ta001-s2 or n12m5r3-s2",
                path.display()
            )))
        }
        None | Some(Err(RecipeError::NotAName(_))) => Ok(None),
        Some(recipe) => Ok(Some(Document::new(path.to_string_lossy(), recipe?.instance()?))),
    }
}

/// Refuses an objective that means nothing for the shop, and tells of weights that it ignores.
pub fn check_objective(shop: &Instance, objective: Objective) -> Result<(), Failure> {
    if objective.check(shop).is_err() {
        return Err(Failure::input(format_args!(
            "{objective} needs due dates, and no job has one. The ways out:\n  \
             add a column \"due\" to the file, or name yours with --due-column\n  \
             --scenario 1 (or 2, 3, 4) draws due dates for a benchmark instance\n  \
             --objective makespan and --objective flow-time need none"
        )));
    }
    if shop.has_weights() && !objective.uses_weights() {
        terminal::note(format_args!(
            "the jobs' weights are ignored by the objective {objective}; \
             --objective weighted-tardiness uses them"
        ));
    }
    Ok(())
}
