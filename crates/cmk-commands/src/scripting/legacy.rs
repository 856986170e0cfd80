//! Old scripting commands that newer ones have replaced.

use bstr::ByteSlice;
use cmk_interp::host::{Change, Exit};
use cmk_interp::{CacheType, Interp, Mode, Outcome, Policy, Stream, bail, fatal, keywords};
use cmk_values::{Value, cat, list, number, path};

use super::file::write::put;
use super::paths::{self, cannot};

pub fn make_directory(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [name] = arguments else { bail!("make_directory() takes one folder") };
    // CMake does not say when this fails.
    let _ = interp.host().create_folders(&paths::writable(interp, interp.system_path(name))?);
    Ok(())
}

pub fn remove(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    if let [name, values @ ..] = arguments
        && let Some(value) = interp.get(name)
    {
        let unwanted: Vec<_> = values.iter().flat_map(Value::items).collect();
        interp.set(name, list::join(value.items().filter(|item| !unwanted.contains(item))));
    }
    Ok(())
}

pub fn write_file(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [name, words @ ..] = arguments else { bail!("write_file() needs a file and a text") };
    if words.is_empty() {
        bail!("write_file() needs a text after the file");
    }
    let file = paths::writable(interp, interp.system_path(name))?;
    let text = cat!(list::join_with(words.iter().filter(|word| *word != "APPEND"), b""), "\n");
    let change =
        if words.contains(&"APPEND".into()) { Change::Append(&text) } else { Change::Write(&text) };
    put(&**interp.host(), &file, change).map_err(cannot("write", &file))
}

keywords! {
    struct ProgramOptions {
        arguments: Vec<Value> = "ARGS",
        output: Option<Value> = "OUTPUT_VARIABLE",
        status: Option<Value> = "RETURN_VALUE",
    }
}

/// Unlike `execute_process`, this goes through the shell.
pub fn exec_program(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    if interp.is_new(Policy(153)) {
        fatal!("policy CMP0153 forbids exec_program(); use execute_process()");
    }
    interp.warn_if_unset(Policy(153), "exec_program() still works; use execute_process().");
    let [program, words @ ..] = arguments else { bail!("exec_program() needs a program") };
    let (options, rest) = ProgramOptions::parse(words);
    let line = match &options.arguments[..] {
        [] => program.clone(),
        words => cat!(program.replace(" ", "\\ "), " ", list::join_with(words, b" ")),
    };
    let mut process = interp.process(vec!["/bin/sh".into(), "-c".into(), line]);
    process.merge = true;
    if let [folder] = &rest.unknown[..] {
        process.folder = interp.system_path(folder);
        interp
            .host()
            .create_folders(&process.folder)
            .map_err(cannot("create the folder", folder))?;
    }
    let finished = interp.host().run(&process);
    match options.output {
        Some(variable) => interp.set(variable, number::trim(&finished.output)),
        None => interp.print(Stream::Output, &finished.output),
    }
    if let Some(variable) = options.status {
        let status = if let [Exit::Code(code)] = finished.exits[..] { code } else { -1 };
        interp.set(variable, Value::number(status));
    }
    Ok(())
}

keywords! {
    struct CacheOptions {
        excluded: Vec<Value> = "EXCLUDE",
        internals: Vec<Value> = "INCLUDE_INTERNALS",
    }
}

/// The name, type and value of each entry in a build folder's cache.
fn cache_entries(interp: &Interp, folder: &Value) -> Outcome<Vec<(Value, Value, Value)>> {
    let file = interp.system_path(&path::join(folder, "CMakeCache.txt"));
    let text = interp.host().read(&file).map_err(cannot("read", &file))?;
    let entry = |line: &[u8]| {
        let (key, value) = line.split_once_str("=")?;
        let (name, kind) = key.rsplit_once_str(":")?;
        let bare = |text: &[u8], quote: &[u8]| -> Value {
            text.strip_prefix(quote).and_then(|it| it.strip_suffix(quote)).unwrap_or(text).into()
        };
        Some((bare(name, b"\""), kind.into(), bare(number::trim_end(value), b"'")))
    };
    Ok(text
        .lines()
        .filter(|line| !line.starts_with(b"#") && !line.starts_with(b"//"))
        .filter_map(entry)
        .collect())
}

pub fn load_cache(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    match arguments {
        [] => bail!("load_cache() needs a build folder"),
        [folder, mode, rest @ ..] if mode == "READ_WITH_PREFIX" => {
            let [prefix, names @ ..] = rest else {
                bail!("READ_WITH_PREFIX needs a prefix after it")
            };
            for (name, _, value) in
                cache_entries(interp, folder)?.into_iter().filter(|it| names.contains(&it.0))
            {
                interp.assign(cat!(prefix, name), (!value.is_empty()).then_some(value));
            }
        }
        _ if interp.settings().mode == Mode::Script => {
            bail!("a script can use load_cache() only with READ_WITH_PREFIX")
        }
        _ => {
            let (options, rest) = CacheOptions::parse(arguments);
            let entries: Vec<_> =
                rest.unknown.iter().flat_map(|it| cache_entries(interp, it)).flatten().collect();
            for (name, kind, value) in entries {
                if !options.excluded.contains(&name)
                    && (kind != "INTERNAL" || options.internals.contains(&name))
                {
                    interp.store_cache(
                        name,
                        value,
                        CacheType::Internal,
                        "Loaded from another build folder.",
                    );
                }
            }
        }
    }
    Ok(())
}
