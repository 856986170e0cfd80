//! The package registries. On Windows, the user and the system each have one, in the registry.
//! Elsewhere only the user has, in `~/.cmake/packages`.

use bstr::ByteSlice;
use cmk_interp::Interp;
use cmk_interp::find_event::{FindEvent, Prefix, Rejection, Step};
use cmk_interp::host::Change;
use cmk_interp::host::registry::{Data, Hive, Key, View};
use cmk_interp::registry::{Views, package_key};
use cmk_values::{Value, cat, path};

use crate::search::Disk;

/// Where an entry is kept.
enum Place {
    File(Value),
    /// A key, and the name of its value.
    Value(Key, Value),
}

/// Each entry names a folder, or a file in it. One of the user's whose folder is gone is removed.
pub fn prefixes(interp: &Interp, disk: &Disk, step: Step, package: &Value) -> Vec<Prefix> {
    let entries = match step {
        Step::SystemRegistry => {
            let first = interp.target_view().unwrap_or(View::Bits32);
            in_registry(interp, package_key(Hive::LocalMachine, package), Views::First(first))
        }
        _ if interp.has_registry() => {
            in_registry(interp, package_key(Hive::CurrentUser, package), Views::Host)
        }
        _ => in_files(interp, disk, package),
    };

    let mut prefixes = Vec::new();
    // Anything but a path may be the format of a later CMake.
    for (place, named) in entries.into_iter().filter(|(_, named)| path::is_full(named)) {
        let folder = if disk.is_file(&named) { path::parent(&named) } else { &named };
        let setting = match &place {
            Place::File(file) => file.clone(),
            Place::Value(key, name) => key.with_value(name),
        };
        let prefix = Prefix { path: path::collapse(b"/", folder), step, setting, root: None };
        if disk.exists(&named) {
            prefixes.push(prefix);
            continue;
        }
        crate::tell(interp, FindEvent::PrefixDropped { prefix: &prefix, why: &Rejection::Stale });
        // An entry that cannot be removed is passed over again next time.
        let _ = match place {
            _ if step == Step::SystemRegistry => Ok(()),
            Place::File(file) => interp.host().change(&file, Change::Remove),
            Place::Value(key, name) => interp.host().write_key(&key, &name, None),
        };
    }
    prefixes
}

fn in_files(interp: &Interp, disk: &Disk, package: &Value) -> Vec<(Place, Value)> {
    let Some(home) = interp.env("HOME") else { return Vec::new() };
    let folder = interp.system_path(&cat!(home, "/.cmake/packages/", package));
    let entry = |name: &Value| {
        let file = path::join(&folder, name);
        let text = interp.host().read(&file).ok()?;
        Some((Place::File(file), text.lines().next()?.into()))
    };
    disk.list(&folder).iter().filter_map(entry).collect()
}

fn in_registry(interp: &Interp, key: Key, views: Views) -> Vec<(Place, Value)> {
    let views = interp.registry_views(views).into_iter();
    let contents = views.filter_map(|view| interp.host().read_key(&key, view).ok());
    let entry = |(name, data)| match data {
        Data::Text(text) => Some((Place::Value(key.clone(), name), text)),
        _ => None,
    };
    contents.flat_map(|content| content.values).filter_map(entry).collect()
}
