//! The command `check`.

use bfsp_model::files::ReadOption;
use bfsp_model::files::internal::{RUN_SETTINGS, printable};
use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory};

use super::advice::{Failure, notify};
use super::arguments::{CheckArguments, CommandLine};
use super::outputs::{print, write_file};
use crate::check::{GivenSetting, Reading, settings_file};
use crate::internal::UsedFiles;
use crate::{Error, Notice};

pub fn check(arguments: &CheckArguments, matches: &ArgMatches) -> Result<(), Failure> {
    let (input, path) = (&arguments.solve.input, &arguments.write_settings);
    arguments.solve.settings().check()?;
    let is_told = |notice: &Notice| matches!(notice, Notice::Read(..));
    let loaded = input.settings().load(&input.path, |it| {
        if !is_told(&it) {
            notify(it)
        }
    });
    let outcome = match &loaded {
        Ok(document) => Ok(&**document),
        Err(Error::Read(error)) => Err(error),
        Err(_) => return Err(loaded.expect_err("it is an error").into()),
    };
    let name = input.path.to_string_lossy();
    let reading = Reading { name: &printable(&name), outcome };
    print(|out| match arguments.solve.output.json {
        true => reading.write_json(out),
        false => reading.write_text(out),
    })?;
    let document = loaded?;
    let Some(path) = path else { return Ok(()) };
    // The workbook itself may be replaced, as may the settings that were read.
    let others = document.files().iter().filter(|file| Some(*file) != input.settings.as_ref());
    let mut used = match crate::own_workbook::is_workbook(path) {
        true => UsedFiles::default(),
        false => UsedFiles::reading(&input.path, None)?,
    };
    used = used.also_reading(others.map(AsRef::as_ref), None)?;
    let file = used.add(path, "the settings")?;
    let bytes = settings_file(&input.path, &document, &given_settings(matches), path)?;
    write_file(&file, |out| out.write_all(&bytes))
}

/// The flags of this command line that a table of settings can hold.
fn given_settings(matches: &ArgMatches) -> Vec<GivenSetting> {
    let command = CommandLine::command();
    let flags = command.find_subcommand("check").into_iter().flat_map(|it| it.get_arguments());
    let mut settings = Vec::new();
    for flag in flags {
        let (key, name) = (flag.get_id().as_str(), flag.get_id().as_str().replace('_', "-"));
        let is_option =
            ReadOption::ALL.iter().any(|it| it.name() == key && *it != ReadOption::Settings);
        if !(is_option || RUN_SETTINGS.contains(&&*name))
            || matches.value_source(key) != Some(ValueSource::CommandLine)
        {
            continue;
        }
        for value in matches.get_raw(key).into_iter().flatten() {
            let value = match value.to_string_lossy() {
                _ if !flag.get_action().takes_values() => "yes".to_owned(),
                text if text == "\t" => "tab".to_owned(),
                text => text.into_owned(),
            };
            let remark = flag.get_help().map(ToString::to_string).unwrap_or_default();
            settings.push(GivenSetting { name: name.clone(), value, remark });
        }
    }
    settings
}
