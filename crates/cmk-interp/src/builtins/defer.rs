//! `cmake_language(DEFER)`: calls that wait for the end of a directory.

use cmk_values::{Value, cat, list};

use super::language::Words;
use crate::{DirectoryId, Interp, Mode, Outcome, Stop};

#[derive(Default)]
struct Options {
    directory: Option<DirectoryId>,
    id: Option<Value>,
    id_variable: Option<Value>,
}

pub fn defer(interp: &mut Interp, words: &mut Words<'_>) -> Outcome {
    let mut options = Options::default();
    loop {
        let Some(keyword) = words.next(interp)? else {
            bail!("DEFER needs CALL, GET_CALL_IDS, GET_CALL or CANCEL_CALL")
        };
        match keyword.word() {
            "CALL" => return schedule(interp, words, options),
            "GET_CALL_IDS" | "GET_CALL" | "CANCEL_CALL" => {
                if options.id.is_some() || options.id_variable.is_some() {
                    bail!("{keyword} takes neither ID nor ID_VAR");
                }
                let rest = words.rest(interp)?;
                return manage(interp, open_directory(interp, &options)?, &keyword, &rest);
            }
            "DIRECTORY" | "ID" | "ID_VAR" => {
                let Some(value) = words.next(interp)?.filter(|it| !it.is_empty()) else {
                    bail!("{keyword} needs a value")
                };
                let unknown = || {
                    Stop::error(format!("{value} is not a directory that this project has reached"))
                };
                let repeated = match keyword.word() {
                    "DIRECTORY" => options
                        .directory
                        .replace(interp.find_directory(&value).ok_or_else(unknown)?)
                        .is_some(),
                    "ID" => options.id.replace(checked_id(&value)?.clone()).is_some(),
                    _ => options.id_variable.replace(value).is_some(),
                };
                if repeated {
                    bail!("{keyword} is given twice");
                }
            }
            _ => bail!("DEFER does not take `{keyword}`"),
        }
    }
}

fn checked_id(id: &Value) -> Outcome<&Value> {
    if id.first().is_some_and(u8::is_ascii_uppercase) {
        bail!("the id `{id}` starts with a capital letter, as only keywords may");
    }
    Ok(id)
}

fn open_directory(interp: &Interp, options: &Options) -> Outcome<DirectoryId> {
    let id = options.directory.unwrap_or(interp.directory_id());
    if interp.settings().mode == Mode::Script || interp.directory(id).is_finished() {
        bail!("calls can be deferred only in a project's directory that is still being processed");
    }
    Ok(id)
}

fn schedule(interp: &mut Interp, words: &mut Words<'_>, options: Options) -> Outcome {
    let (name, arguments) = words.call(interp)?;
    if name.eq_ignore_ascii_case(b"return") {
        bail!("return() cannot be deferred");
    }
    let directory = open_directory(interp, &options)?;
    let id = options.id.unwrap_or_else(|| {
        let made = &mut interp.state.language.deferred_ids;
        *made += 1;
        cat!("__", Value::number(*made - 1))
    });
    if let Some(variable) = options.id_variable {
        interp.set(variable, &id);
    }
    let call = interp.single_call(&name, arguments);
    interp.directory_mut(directory).deferred.push_back((id, call));
    Ok(())
}

fn manage(interp: &mut Interp, directory: DirectoryId, action: &Value, words: &[Value]) -> Outcome {
    let calls = &mut interp.directory_mut(directory).deferred;
    match (action.word(), words) {
        ("CANCEL_CALL", ids) => {
            for id in ids {
                checked_id(id)?;
                calls.retain(|(known, _)| known != id);
            }
        }
        ("GET_CALL_IDS", [result]) => {
            let ids = list::join(calls.iter().map(|(id, _)| id));
            interp.set(result, ids);
        }
        ("GET_CALL", [id, result]) if !checked_id(id)?.is_empty() => {
            let written = calls.iter().find(|(known, _)| known == id).map(|(_, file)| {
                let call = &file.commands()[0];
                list::join(
                    [&call.name].into_iter().chain(file.arguments(call).iter().map(|it| &it.text)),
                )
            });
            interp.set(result, written.unwrap_or_default());
        }
        ("GET_CALL", _) => bail!("GET_CALL takes an id and a variable"),
        _ => bail!("GET_CALL_IDS takes one variable"),
    }
    Ok(())
}
