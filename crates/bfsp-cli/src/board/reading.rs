//! How each sheet and column was read, and the settings that correct it.

use bfsp_model::files::internal::{ColumnUse, TableUse};
use bfsp_model::files::{Note, ReadOption, Suggestion};
use serde_json::{Value, json};

use super::refusal::{Outcome, Refusal, setting};
use super::source::{Choice, Read, options};
use crate::error::Error;
use crate::list;

/// What a column can be made, with the option that does it.
const ROLES: [(ReadOption, &str); 8] = [
    (ReadOption::JobColumn, "order names"),
    (ReadOption::MachineColumns, "times on a machine"),
    (ReadOption::DueColumn, "due dates"),
    (ReadOption::ReleaseColumn, "release dates"),
    (ReadOption::WeightColumn, "weights"),
    (ReadOption::FamilyColumn, "families"),
    (ReadOption::QuantityColumn, "quantities that multiply the times"),
    (ReadOption::IgnoreColumns, "leave out"),
];

pub fn tables(outcome: &Result<Read, Error>) -> &[TableUse] {
    match outcome {
        Ok(read) => read.document.tables(),
        Err(Error::Read(error)) => error.tables(),
        Err(_) => &[],
    }
}

pub fn view(outcome: &Result<Read, Error>, choices: &[Choice]) -> Value {
    let document = outcome.as_ref().ok().map(|it| &it.document);
    let notes = document.iter().flat_map(|it| it.notes());
    let note = |it: &Note| json!({"text": it.worded(setting), "warns": it.is_warning(), "offers": offers(it.suggestions())});
    let fault = outcome.as_ref().err().map(|error| match error {
        Error::Read(error) => {
            let (place, whole) = (error.place(), error.worded(setting));
            let text = whole.find(error.cause()).map_or(&*whole, |start| &whole[start..]);
            let is_own = |name: &String| {
                place.sheet.as_ref().map_or(name.is_empty(), |it| sheet(name) == Some(it))
            };
            json!({
                "text": text,
                "place": place.to_string(),
                "table": error.tables().iter().position(|it| is_own(&it.name)),
                "column": place.column.map(|number| number - 1),
                "offers": offers(error.suggestions()),
            })
        }
        other => json!({"text": other.to_string(), "place": "", "offers": []}),
    });
    let table = |table: &TableUse| {
        let column = |it: &ColumnUse| json!({"index": it.index, "place": it.place, "header": it.header, "role": it.purpose, "values": it.values});
        json!({
            "name": table.name,
            "sheet": sheet(&table.name),
            "role": table.purpose,
            "has_roles": table.purpose.starts_with("a row") || table.purpose == "routings",
            "is_used": !table.purpose.contains("left out"),
            "columns": Value::from_iter(table.columns.iter().map(column)),
        })
    };
    json!({
        "summary": document.map(|it| it.summary()),
        "fault": fault,
        "notes": Value::from_iter(notes.rev().map(note)),
        "tables": Value::from_iter(tables(outcome).iter().map(table)),
        "choices": choices,
        "roles": ROLES.map(|(option, label)| [option.name(), label]),
        "options": Value::from_iter(options().map(ReadOption::name)),
    })
}

fn sheet(table: &str) -> Option<&str> {
    table.strip_prefix("sheet \"")?.strip_suffix('"')
}

/// Each suggestion as settings to click. One without a value is for the planner to fill in.
fn offers(suggestions: &[Suggestion]) -> Vec<Choice> {
    let allowed = suggestions.iter().filter(|it| options().any(|option| option == it.option()));
    let of = |it: &Suggestion| {
        let values = it.values().iter().take(6).map(|value| item(it.option(), value));
        let values = values.chain(it.values().is_empty().then(String::new));
        Vec::from_iter(values.map(|value| Choice { option: it.option().name().to_owned(), value }))
    };
    allowed.flat_map(of).collect()
}

/// These lists add up, so each of their items is a choice of its own.
fn adds_up(option: &str) -> bool {
    [ReadOption::IgnoreColumns, ReadOption::IgnoreSheets].iter().any(|it| it.name() == option)
}

fn item(option: ReadOption, value: &str) -> String {
    if adds_up(option.name()) { list::join([value]) } else { value.to_owned() }
}

pub fn choose(choices: &mut Vec<Choice>, choice: Choice) {
    choices.retain(|it| it.option != choice.option || adds_up(&it.option) && *it != choice);
    choices.push(choice);
}

/// Gives a column one of the roles, in place of any that was chosen for it.
pub fn give_role(
    choices: &mut Vec<Choice>,
    tables: &[TableUse],
    [table, column]: [usize; 2],
    role: &str,
) -> Outcome<()> {
    let unknown = || Refusal::from("there is no such column or role");
    let columns = &tables.get(table).ok_or_else(unknown)?.columns;
    let own = columns.get(column).ok_or_else(unknown)?;
    let option = ROLES.iter().map(|it| it.0).find(|it| it.name() == role).ok_or_else(unknown)?;
    // A header finds its column in tomorrow's file too, wherever that stands.
    let name =
        |column: &ColumnUse| match columns.iter().filter(|it| it.header == column.header).count() {
            1 if !column.header.is_empty() => column.header.clone(),
            _ => column.place.rsplit(' ').next().unwrap_or_default().to_owned(),
        };
    let names_a_column = |choice: &Choice| ROLES.iter().any(|it| it.0.name() == choice.option);
    choices.retain(|it| {
        !names_a_column(it) || it.value != name(own) && it.value != list::join([name(own)])
    });

    let machines = ReadOption::MachineColumns;
    if option == machines || choices.iter().any(|it| it.option == machines.name()) {
        let is_machine = |it: &&ColumnUse| match it.index == own.index {
            true => option == machines,
            false => it.purpose.contains(" on ") && !it.purpose.starts_with("setup"),
        };
        let value = list::join(columns.iter().filter(is_machine).map(name));
        choose(choices, Choice { option: machines.name().to_owned(), value });
    }
    if option != machines {
        choose(choices, Choice { option: role.to_owned(), value: item(option, &name(own)) });
    }
    Ok(())
}
