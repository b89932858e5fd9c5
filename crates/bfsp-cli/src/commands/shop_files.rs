//! `generate` and `convert`: write a shop, not a schedule.

use std::path::Path;

use bfsp_bench::Recipe;
use bfsp_model::files::{Document, Format};

use crate::arguments::{ConvertArguments, GenerateArguments};
use crate::failure::Failure;
use crate::output::{Claims, Destination};
use crate::{input, terminal};

pub fn generate(arguments: &GenerateArguments) -> Result<(), Failure> {
    let path = arguments.output.as_deref().unwrap_or(Path::new("-"));
    let target = Target::check(path, None, &mut Claims::default())?;
    let (jobs, machines) = (arguments.jobs.unwrap_or(0), arguments.machines.unwrap_or(0));
    let (name, mut recipe) = match &arguments.name {
        Some(name) => (name.clone(), Recipe::from_name(name)?),
        None => (
            format!("{jobs}x{machines}-seed{}", arguments.seed),
            Recipe::new(jobs, machines, arguments.seed)?,
        ),
    };
    if let Some(scenario) = arguments.scenario {
        recipe = recipe.scenario(scenario);
    }
    target.write(&Document::new(name, recipe.instance()?))
}

pub fn convert(arguments: &ConvertArguments) -> Result<(), Failure> {
    let mut claims = Claims::reading(&arguments.input.path, None)?;
    let target = Target::check(&arguments.output, arguments.to, &mut claims)?;
    target.write(&input::load(&arguments.input)?)
}

struct Target {
    format: Format,
    /// None for stdout.
    file: Option<Destination>,
}

impl Target {
    fn check(path: &Path, format: Option<Format>, claims: &mut Claims) -> Result<Self, Failure> {
        if path.as_os_str() == "-" {
            return Ok(Self { format: format.unwrap_or(Format::Csv), file: None });
        }
        let format = format.or_else(|| Format::for_output(path)).ok_or_else(|| {
            Failure::input(format_args!(
                "cannot write {}: the name must end in .csv, .xlsx, .json, or .txt for the Reldue layout",
                path.display()
            ))
        })?;
        Ok(Self { format, file: Some(claims.write(path, "the output")?) })
    }

    fn write(&self, document: &Document) -> Result<(), Failure> {
        let bytes = document.to_bytes(self.format)?;
        match &self.file {
            Some(file) => file.write(|file| file.write_all(&bytes)),
            None => terminal::print(|stdout| stdout.write_all(&bytes)),
        }
    }
}
