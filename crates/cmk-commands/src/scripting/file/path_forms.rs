//! The sub-commands of `file` that turn one spelling of a path into another.

use cmk_interp::{Interp, Outcome, Policy, bail, keywords};
use cmk_values::{Value, cat, list, path};

use crate::scripting::paths;

keywords! {
    struct RealOptions {
        base: Option<Value> = "BASE_DIRECTORY",
        /// CMake expands a leading `~` with or without this.
        _expand_tilde: bool = "EXPAND_TILDE",
    }
}

pub fn real(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = RealOptions::parse(&arguments[2..]);
    rest.refuse_all()?;
    let name = paths::with_home(interp, &arguments[0]);
    let base = interp.system_path(options.base.as_ref().unwrap_or(interp.source_dir()));
    let (collapsed, full) = (paths::collapse(interp, &base, &name), path::under(&base, &name));
    // Before CMP0152, `..` is taken out before links are resolved.
    let old = interp.host().real_path(&collapsed).unwrap_or(collapsed);
    let new = interp.host().real_path(&full).unwrap_or(old.clone());
    if old != new {
        interp.warn_if_unset(
            Policy::REAL_PATH_RESOLVES_LINKS_FIRST,
            format!("The result is \"{old}\", not \"{new}\"."),
        );
    }
    let result = if interp.is_new(Policy::REAL_PATH_RESOLVES_LINKS_FIRST) { new } else { old };
    let result = interp.host().in_stored_case(result);
    if interp.knows_policy(Policy::REAL_PATH_RESOLVES_LINKS_FIRST) && !interp.host().exists(&result)
    {
        interp.warn_author(format!("\"{result}\" does not exist, so links in it are not resolved"));
    }
    interp.set(&arguments[1], result);
    Ok(())
}

pub fn relative(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    if let Some(relative) = arguments[1..].iter().find(|it| !path::is_absolute(it)) {
        bail!("RELATIVE_PATH needs absolute paths, and \"{relative}\" is not one");
    }
    let (from, to) =
        (paths::with_home(interp, &arguments[1]), paths::with_home(interp, &arguments[2]));
    interp.set(&arguments[0], way(&from, &to));
    Ok(())
}

/// As [`path::relative`], but a way that only leads up ends in a slash.
pub fn way(from: &[u8], to: &[u8]) -> Value {
    let way = path::relative(from, to);
    if path::name(&way) == b".." { cat!(way, "/") } else { way }
}

fn convert(
    interp: &mut Interp,
    arguments: &[Value],
    change: fn(&Interp, &Value) -> Value,
) -> Outcome {
    let search_path = &arguments[0];
    let converted = paths::search_path(interp.host().path_style(), search_path)
        .map(|it| change(interp, &search_path.share(it)));
    interp.set(&arguments[1], list::join(converted));
    Ok(())
}

pub fn to_cmake(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    convert(interp, arguments, paths::tidy)
}

/// Keeps a doubled slash only at the start. Off Windows, it escapes spaces for a shell.
pub fn to_native(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    convert(interp, arguments, |_, name| {
        let bare = name.strip_prefix(b"\"").and_then(|it| it.strip_suffix(b"\"")).unwrap_or(name);
        let mut native = Value::new();
        for (at, &byte) in bare.iter().enumerate() {
            match (byte, native.last()) {
                (b'/', Some(b'/')) if at > 1 => {}
                (b' ', last) if !cfg!(windows) && last != Some(&b'\\') => native.push("\\ "),
                _ => native.push([byte]),
            }
        }
        path::native(&native)
    })
}
