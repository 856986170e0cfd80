//! `cmake_path`.

use cmk_interp::{Interp, Outcome, Policy, bail, keywords};
use cmk_values::{Value, cat, lexical, list, path, path_part};

use super::subcommand::{ANY, Subcommand, dispatch};
use super::{hash, paths};

#[rustfmt::skip]
const SUBCOMMANDS: &[Subcommand] = &[
    Subcommand("GET", 3..=ANY, "<path-var> <part> [LAST_ONLY] <out-var>", get),
    Subcommand("SET", 2..=3, "<path-var> [NORMALIZE] <path>", set),
    Subcommand("APPEND", 1..=ANY, "<path-var> <path>... [OUTPUT_VARIABLE <out-var>]", append),
    Subcommand("APPEND_STRING", 1..=ANY, "<path-var> <text>... [OUTPUT_VARIABLE <out-var>]", append_string),
    Subcommand("REMOVE_FILENAME", 1..=ANY, "<path-var> [OUTPUT_VARIABLE <out-var>]", remove_name),
    Subcommand("REPLACE_FILENAME", 1..=ANY, "<path-var> <name> [OUTPUT_VARIABLE <out-var>]", replace_name),
    Subcommand("REMOVE_EXTENSION", 1..=ANY, "<path-var> [LAST_ONLY] [OUTPUT_VARIABLE <out-var>]", |it, words| replace_extension(it, words, 0)),
    Subcommand("REPLACE_EXTENSION", 1..=ANY, "<path-var> [LAST_ONLY] <extension> [OUTPUT_VARIABLE <out-var>]", |it, words| replace_extension(it, words, 1)),
    Subcommand("NORMAL_PATH", 1..=ANY, "<path-var> [OUTPUT_VARIABLE <out-var>]", normal),
    Subcommand("RELATIVE_PATH", 1..=ANY, "<path-var> [BASE_DIRECTORY <folder>] [OUTPUT_VARIABLE <out-var>]", relative),
    Subcommand("ABSOLUTE_PATH", 1..=ANY, "<path-var> [BASE_DIRECTORY <folder>] [NORMALIZE] [OUTPUT_VARIABLE <out-var>]", absolute),
    Subcommand("NATIVE_PATH", 2..=3, "<path-var> [NORMALIZE] <out-var>", native),
    Subcommand("CONVERT", 3..=4, "<paths> TO_CMAKE_PATH_LIST|TO_NATIVE_PATH_LIST <out-var> [NORMALIZE]", convert),
    Subcommand("COMPARE", 4..=4, "<path> EQUAL|NOT_EQUAL <path> <out-var>", compare),
    Subcommand("HAS_ROOT_NAME", 2..=2, QUERY, |it, words| has(it, words, "ROOT_NAME")),
    Subcommand("HAS_ROOT_DIRECTORY", 2..=2, QUERY, |it, words| has(it, words, "ROOT_DIRECTORY")),
    Subcommand("HAS_ROOT_PATH", 2..=2, QUERY, |it, words| has(it, words, "ROOT_PATH")),
    Subcommand("HAS_FILENAME", 2..=2, QUERY, |it, words| has(it, words, "FILENAME")),
    Subcommand("HAS_EXTENSION", 2..=2, QUERY, |it, words| has(it, words, "EXTENSION")),
    Subcommand("HAS_STEM", 2..=2, QUERY, |it, words| has(it, words, "STEM")),
    Subcommand("HAS_RELATIVE_PART", 2..=2, QUERY, |it, words| has(it, words, "RELATIVE_PART")),
    Subcommand("HAS_PARENT_PATH", 2..=2, QUERY, |it, words| has(it, words, "PARENT_PATH")),
    Subcommand("IS_ABSOLUTE", 2..=2, QUERY, |it, words| is_absolute(it, words, true)),
    Subcommand("IS_RELATIVE", 2..=2, QUERY, |it, words| is_absolute(it, words, false)),
    Subcommand("IS_PREFIX", 3..=4, "<path-var> <path> [NORMALIZE] <out-var>", is_prefix),
    Subcommand("HASH", 2..=2, QUERY, digest),
];
const QUERY: &str = "<path-var> <out-var>";

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    dispatch(interp, "cmake_path", SUBCOMMANDS, arguments)
}

fn input(interp: &Interp, name: &Value) -> Outcome<Value> {
    match interp.get(name) {
        Some(path) => Ok(path.clone()),
        None => bail!("cmake_path() takes the name of a variable here, and `{name}` is not set"),
    }
}

fn output(interp: &mut Interp, name: &Value, value: impl Into<Value>) -> Outcome {
    if name.is_empty() {
        bail!("the variable for the result has an empty name");
    }
    interp.set(name, value);
    Ok(())
}

fn answer(interp: &mut Interp, name: &Value, truth: bool) -> Outcome {
    output(interp, name, if truth { "ON" } else { "OFF" })
}

/// Whether a switch is among the words, and the other words.
fn switch(words: &[Value], name: &str) -> (bool, Vec<Value>) {
    let others: Vec<_> = words.iter().filter(|word| *word != name).cloned().collect();
    (others.len() < words.len(), others)
}

fn normal_if(wanted: bool, path: Value) -> Value {
    if wanted { lexical::normal(&path) } else { path }
}

fn part<'a>(path: &'a [u8], name: &str, last_only: bool) -> Outcome<&'a [u8]> {
    match path_part::get(path, name, last_only) {
        Some(part) => Ok(part),
        None => bail!("`{name}` is not a part of a path, such as FILENAME or PARENT_PATH"),
    }
}

fn get(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (name, (last_only, rest)) = (arguments[1].word(), switch(&arguments[2..], "LAST_ONLY"));
    let ([out], true) = (&rest[..], !last_only || matches!(name, "STEM" | "EXTENSION")) else {
        bail!("GET {name} takes one variable for the result");
    };
    let path = input(interp, &arguments[0])?;
    output(interp, out, part(&path, name, last_only)?)
}

fn has(interp: &mut Interp, arguments: &[Value], name: &str) -> Outcome {
    let path = input(interp, &arguments[0])?;
    answer(interp, &arguments[1], !part(&path, name, true)?.is_empty())
}

fn is_absolute(interp: &mut Interp, arguments: &[Value], wanted: bool) -> Outcome {
    let path = input(interp, &arguments[0])?;
    answer(interp, &arguments[1], lexical::is_absolute(&path) == wanted)
}

fn set(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (normalize, rest) = switch(&arguments[1..], "NORMALIZE");
    let [path] = &rest[..] else { bail!("SET takes one path") };
    output(interp, &arguments[0], normal_if(normalize, lexical::generic(path)))
}

keywords! {
    struct Destination {
        variable: Option<Value> = "OUTPUT_VARIABLE",
    }
}

/// Changes the path in the variable `name`. `change` also gets the words that are no options.
fn edit(
    interp: &mut Interp,
    name: &Value,
    words: &[Value],
    most: usize,
    change: impl FnOnce(Value, &[Value]) -> Value,
) -> Outcome {
    let (destination, rest) = Destination::parse(words);
    rest.refuse_missing()?;
    if let Some(extra) = rest.unknown.get(most) {
        bail!("`{extra}` is one argument too many");
    }
    // Only what takes any number of arguments may start from an unset variable.
    let path = if most == ANY { interp.value(name) } else { input(interp, name)? };
    output(interp, destination.variable.as_ref().unwrap_or(name), change(path, &rest.unknown))
}

fn append(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    edit(interp, &arguments[0], &arguments[1..], ANY, |path, tails| {
        lexical::generic(&tails.iter().fold(path, |path, tail| lexical::append(&path, tail)))
    })
}

fn append_string(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    edit(interp, &arguments[0], &arguments[1..], arguments.len(), |path, tails| {
        cat!(path, list::join_with(tails, b""))
    })
}

fn remove_name(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    edit(interp, &arguments[0], &arguments[1..], 0, |path, _| lexical::without_name(&path).into())
}

fn replace_name(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    edit(interp, &arguments[0], &arguments[1..], 1, |path, name| {
        path_part::with_name(&path, &list::join(name))
    })
}

fn replace_extension(interp: &mut Interp, arguments: &[Value], most: usize) -> Outcome {
    let (last_only, words) = switch(&arguments[1..], "LAST_ONLY");
    edit(interp, &arguments[0], &words, most, |path, extension| {
        lexical::with_extension(&path, &list::join(extension), last_only)
    })
}

fn normal(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    edit(interp, &arguments[0], &arguments[1..], 0, |path, _| lexical::normal(&path))
}

keywords! {
    struct Rebase {
        base: Option<Value> = "BASE_DIRECTORY",
        variable: Option<Value> = "OUTPUT_VARIABLE",
    }
}

fn rebase(
    interp: &mut Interp,
    name: &Value,
    words: &[Value],
    change: impl FnOnce(&[u8], &[u8]) -> Value,
) -> Outcome {
    let (options, rest) = Rebase::parse(words);
    rest.refuse_all()?;
    let path = change(&input(interp, name)?, options.base.as_ref().unwrap_or(interp.source_dir()));
    output(interp, options.variable.as_ref().unwrap_or(name), path)
}

fn relative(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    rebase(interp, &arguments[0], &arguments[1..], lexical::relative)
}

fn absolute(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (normalize, words) = switch(&arguments[1..], "NORMALIZE");
    rebase(interp, &arguments[0], &words, |path, base| {
        let is_absolute = lexical::is_absolute(path);
        let full =
            if is_absolute { path.into() } else { lexical::generic(&lexical::append(base, path)) };
        normal_if(normalize, full)
    })
}

fn native(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (normalize, rest) = switch(&arguments[1..], "NORMALIZE");
    let [out] = &rest[..] else { bail!("NATIVE_PATH takes one variable for the result") };
    output(interp, out, path::native(&normal_if(normalize, input(interp, &arguments[0])?)))
}

fn convert(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (normalize, rest) = switch(&arguments[3..], "NORMALIZE");
    if let Some(extra) = rest.first() {
        bail!("only NORMALIZE may follow the variable, not `{extra}`");
    }
    let style = interp.host().path_style();
    let converted = match arguments[1].word() {
        "TO_CMAKE_PATH_LIST" => list::join(
            paths::search_path(style, &arguments[0])
                .map(|it| normal_if(normalize, lexical::generic(it))),
        ),
        "TO_NATIVE_PATH_LIST" => list::join_with(
            arguments[0].items().map(|it| path::native(&normal_if(normalize, it))),
            style.list_separator().as_bytes(),
        ),
        other => bail!("CONVERT goes TO_CMAKE_PATH_LIST or TO_NATIVE_PATH_LIST, not `{other}`"),
    };
    output(interp, &arguments[2], converted)
}

fn compare(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let wanted = match arguments[1].word() {
        "EQUAL" => true,
        "NOT_EQUAL" => false,
        other => bail!("COMPARE knows EQUAL and NOT_EQUAL, not `{other}`"),
    };
    answer(interp, &arguments[3], path::equal(&arguments[0], &arguments[2]) == wanted)
}

fn is_prefix(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (normalize, rest) = switch(&arguments[1..], "NORMALIZE");
    let [path, out] = &rest[..] else {
        bail!("IS_PREFIX takes a path and a variable for the result")
    };
    let prefix = normal_if(normalize, input(interp, &arguments[0])?);
    if prefix.is_empty() {
        interp.warn_if_unset(
            Policy::EMPTY_PATH_IS_NO_PREFIX,
            "The empty path is a prefix of every path.",
        );
    }
    let counts = !(prefix.is_empty() && interp.is_new(Policy::EMPTY_PATH_IS_NO_PREFIX));
    answer(interp, out, counts && lexical::is_prefix(&prefix, &normal_if(normalize, path.clone())))
}

/// Equal paths get equal numbers; CMake promises no more.
fn digest(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let path = lexical::normal(&input(interp, &arguments[0])?);
    output(interp, &arguments[1], hash::hex(&hash::digest::<md5::Md5>(&path)[..8]))
}
