//! `get_filename_component`.

use bstr::ByteSlice;
use cmk_interp::{CacheType, Interp, Outcome, fatal};
use cmk_values::{Value, number, path, shell, truth};

use super::{paths, registry};

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [out, file, mode, options @ ..] = arguments else {
        fatal!("get_filename_component() needs a variable, a path and the part to take");
    };
    let file = &registry::expand_old_form(interp, file);
    let cached = options.last().is_some_and(|last| last == "CACHE");
    if cached && interp.get(out).is_some_and(|value| !truth::is_not_found(value)) {
        return Ok(());
    }
    let option = |name: &str| options.windows(2).rfind(|it| it[0] == name).map(|it| &it[1]);
    let absolute = || {
        let base = option("BASE_DIR").filter(|base| !base.is_empty());
        paths::collapse(interp, base.unwrap_or(interp.source_dir()), file)
    };
    let name = path::name(file);
    let around = |dot: Option<usize>| name.split_at(dot.unwrap_or(name.len()));
    let mut program_arguments = None;
    let result = match mode.word() {
        "DIRECTORY" | "PATH" => folder_of(&paths::tidy(interp, file)),
        "NAME" => file.share(name),
        "NAME_WE" => file.share(around(name.find_byte(b'.')).0),
        "EXT" => file.share(around(name.find_byte(b'.')).1),
        "NAME_WLE" => file.share(around(name.rfind_byte(b'.')).0),
        "LAST_EXT" => file.share(around(name.rfind_byte(b'.')).1),
        "ABSOLUTE" => interp.host().in_stored_case(absolute()),
        "REALPATH" => {
            let real = interp.host().real_path(&interp.system_path(&absolute()));
            interp.host().in_stored_case(real.unwrap_or_else(|_| absolute()))
        }
        "PROGRAM" => {
            let (program, rest) = split_program(interp, file).unwrap_or_default();
            program_arguments = option("PROGRAM_ARGS").zip((!rest.is_empty()).then_some(rest));
            program
        }
        _ => fatal!("`{mode}` is not a part of a path that get_filename_component() knows"),
    };
    let kind = if mode == "PATH" { CacheType::FilePath } else { CacheType::String };
    for (name, value) in program_arguments.into_iter().chain([(out, result)]) {
        if cached {
            interp.define_cache(name, value, kind, "", false);
        } else {
            interp.set(name, value);
        }
    }
    Ok(())
}

/// A drive keeps its slash, on every system.
fn folder_of(file: &Value) -> Value {
    match file.rfind_byte(b'/') {
        None => Value::new(),
        Some(2) if file[1] == b':' => file.slice(..3),
        Some(slash) => file.slice(..slash.max(1)),
    }
}

/// The whole text may name a program with spaces in its path; otherwise its first word does.
fn split_program(interp: &Interp, line: &Value) -> Option<(Value, Value)> {
    let whole = (!number::trim(line).is_empty()).then(|| paths::find_program(interp, line));
    if let Some(program) = whole.flatten() {
        return Some((program, Value::new()));
    }
    let (first, rest) = shell::split_program(line)?;
    let exists = interp.host().exists(&interp.system_path(&first));
    Some((if exists { first } else { paths::find_program(interp, &first)? }, rest.into()))
}
