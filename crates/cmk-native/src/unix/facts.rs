//! What Unix tells of itself and of this process.

use std::path::PathBuf;

use cmk_host::System;
use cmk_values::{Map, Value, path};

use super::files;
use crate::folder_in;

pub fn environment() -> Map<Value, Value> {
    std::env::vars_os()
        .map(|(name, value)| (name.as_os_str().into(), value.as_os_str().into()))
        .collect()
}

/// Spelled as the shell has it, with its symbolic links, where `PWD` is to be trusted.
pub fn working_dir() -> Value {
    let real =
        std::env::current_dir().map_or_else(|_| Value::literal("/"), |it| it.as_path().into());
    let identity = |path: &Value| files::metadata(path.as_path()).ok().map(|it| it.identity);
    let logical = std::env::var_os("PWD").map(|it| path::collapse(b"/", it.as_encoded_bytes()));
    logical.filter(|it| *it == real || identity(it) == identity(&real)).unwrap_or(real)
}

pub fn folder_of_caches() -> Option<PathBuf> {
    folder_in("XDG_CACHE_HOME").or_else(|| Some(folder_in("HOME")?.join(".cache")))
}

pub fn system() -> System {
    let names = rustix::system::uname();
    System {
        name: names.sysname().to_bytes().into(),
        node: names.nodename().to_bytes().into(),
        release: names.release().to_bytes().into(),
        version: names.version().to_bytes().into(),
        machine: names.machine().to_bytes().into(),
    }
}
