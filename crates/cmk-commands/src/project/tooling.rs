//! Commands that speak to editors, code generators and other tools around a build.

use cmk_interp::{Interp, Outcome, bail, keywords};
use cmk_values::{Value, cat, lexical, list, path};

use super::sources;

keywords! {
    struct Group {
        tree: Option<Value> = "TREE",
        prefix: Option<Value> = "PREFIX",
        files: Vec<Value> = "FILES",
        pattern: Option<Value> = "REGULAR_EXPRESSION",
    }
}

/// Groups show only in an IDE, and no property reads them: the arguments are checked.
pub fn source_group(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (group, rest) = Group::parse(arguments);
    match (&group.tree, &rest.unknown[..], arguments.len()) {
        (_, _, 0) => bail!("source_group() takes a name or a TREE"),
        // Whatever stands between the name and the first keyword is passed over.
        (None, unknown, _) if arguments.starts_with(unknown) => Ok(()),
        (None, [] | [_], _) => Ok(()),
        (Some(root), [], _) => {
            let root = path::collapse(interp.source_dir(), root);
            let mut files = group
                .files
                .iter()
                .filter(|it| !it.is_empty())
                .map(|it| path::collapse(interp.source_dir(), it));
            match files.find(|file| !file.starts_with(&root) && !interp.host().is_folder(file)) {
                Some(file) => bail!("{file} is not under the TREE {root}"),
                None => Ok(()),
            }
        }
        (_, [.., word], _) => bail!("`{word}` is not an argument that this command takes here"),
    }
}

pub fn aux_source_directory(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    const EXTENSIONS: &str =
        ".c .C .c++ .cc .cpp .cxx .cu .mpp .m .M .mm .ixx .cppm .ccm .cxxm .c++m";
    let [folder, variable] = arguments else {
        bail!("aux_source_directory() takes a folder and a variable");
    };
    let mut names =
        interp.host().list(&path::under(interp.source_dir(), folder)).unwrap_or_default();
    names.retain(|name| {
        EXTENSIONS.split(' ').any(|it| lexical::split_extension(name, true).1 == it.as_bytes())
    });
    names.sort_unstable();
    let files: Vec<_> = names.iter().map(|name| cat!(folder, "/", name)).collect();
    for file in &files {
        sources::declare(interp, interp.directory_id(), file).set("ABSTRACT", "0");
    }
    let all = list::join(interp.non_empty(variable).into_iter().chain(&files));
    interp.set(variable, all);
    Ok(())
}

/// Appends to a variable the generated file for each input: `<start><stem><end>`.
fn wrap(interp: &mut Interp, variable: &Value, inputs: &[Value], start: &str, end: &str) {
    let mut all = interp.value(variable);
    for input in inputs {
        let file =
            cat!(interp.binary_dir(), "/", start, lexical::split_extension(input, true).0, end);
        sources::mark_generated(interp, interp.directory_id(), &file);
        all.push_item(file);
    }
    interp.set(variable, all);
}

pub fn fltk_wrap_ui(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [target, _, ..] = arguments else {
        bail!("fltk_wrap_ui() takes a target and .fl files");
    };
    let variable = cat!(target, "_FLTK_UI_SRCS");
    interp.unset(&variable);
    wrap(interp, &variable, &arguments[1..], "", ".cxx");
    super::directory::include_directories(interp, &[interp.binary_dir().clone()])
}

pub fn qt_wrap_cpp(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [_, variable, _, ..] = arguments else {
        bail!("qt_wrap_cpp() takes a library, a variable and headers");
    };
    wrap(interp, variable, &arguments[2..], "moc_", ".cxx");
    Ok(())
}

pub fn qt_wrap_ui(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [_, headers, sources, _, ..] = arguments else {
        bail!("qt_wrap_ui() takes a library, two variables and .ui files");
    };
    for input in arguments[3..].chunks(1) {
        wrap(interp, headers, input, "", ".h");
        wrap(interp, sources, input, "", ".cxx");
        wrap(interp, sources, input, "moc_", ".cxx");
    }
    Ok(())
}

/// Only Visual Studio's generators make a target of it.
pub fn include_external_msproject(_: &mut Interp, arguments: &[Value]) -> Outcome {
    if arguments.len() < 2 {
        bail!("include_external_msproject() takes a name and a project file");
    }
    Ok(())
}

keywords! {
    struct Query {
        version: Option<Value> = "API_VERSION",
        kinds: Vec<Value> = "CODEMODEL" | "CACHE" | "CMAKEFILES" | "TOOLCHAINS",
    }
}

/// The replies describe a build system, and there is none: the query is checked.
pub fn cmake_file_api(_: &mut Interp, arguments: &[Value]) -> Outcome {
    let (query, rest) = Query::parse(arguments);
    rest.refuse_missing()?;
    if rest.unknown != ["QUERY"] || query.version.is_none_or(|version| version != "1") {
        bail!("cmake_file_api() takes QUERY, API_VERSION 1 and the kinds of object wanted");
    }
    Ok(())
}

pub fn cmake_instrumentation(_: &mut Interp, _: &[Value]) -> Outcome {
    bail!("cmake_instrumentation() measures a build, and is not implemented in cmk-eval")
}
