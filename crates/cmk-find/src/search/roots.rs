//! Find roots and ignore paths: what moves or removes places after the steps have named them.

use cmk_interp::Interp;
use cmk_interp::find_event::{FindEvent, Prefix, Rejection};
use cmk_values::{Value, lexical, path};

use super::options::RootMode;
use super::{Disk, Options};

const ROOTS: [&str; 4] =
    ["CMAKE_FIND_ROOT_PATH", "CMAKE_SYSROOT_COMPILE", "CMAKE_SYSROOT_LINK", "CMAKE_SYSROOT"];

/// Folders, each with the variable that lists it.
fn listed(interp: &Interp, variables: &[&'static str]) -> Vec<(Value, &'static str)> {
    let folders = |&variable: &&'static str| {
        interp.items(variable).into_iter().map(move |it| (path::tidy(&it), variable))
    };
    variables.iter().flat_map(folders).collect()
}

pub struct Ignored(Vec<(Value, &'static str)>);

impl Ignored {
    pub fn folders(interp: &Interp) -> Self {
        Self(listed(interp, &["CMAKE_IGNORE_PATH", "CMAKE_SYSTEM_IGNORE_PATH"]))
    }

    pub fn prefixes(interp: &Interp) -> Self {
        Self(listed(interp, &["CMAKE_IGNORE_PREFIX_PATH", "CMAKE_SYSTEM_IGNORE_PREFIX_PATH"]))
    }

    pub fn rejects(&self, folder: &Value) -> Option<Rejection> {
        self.0
            .iter()
            .find(|(it, _)| it == folder)
            .map(|&(_, variable)| Rejection::Ignored(variable))
    }

    /// Whether a place stays. Observers hear of one that does not.
    pub fn keeps(&self, interp: &Interp, prefix: &Prefix) -> bool {
        let dropped = |why| crate::tell(interp, FindEvent::PrefixDropped { prefix, why: &why });
        self.rejects(&prefix.path).map(dropped).is_none()
    }
}

/// Puts every place under each find root. `mode_variable` is the command's own
/// `CMAKE_FIND_ROOT_PATH_MODE_*`.
pub fn reroot(
    interp: &Interp,
    disk: &Disk,
    options: &Options,
    mode_variable: &'static str,
    prefixes: Vec<Prefix>,
) -> Vec<Prefix> {
    let (mode, roots) = (options.root_mode(interp, mode_variable), listed(interp, &ROOTS));
    if mode == RootMode::Never || roots.is_empty() {
        return prefixes;
    }
    let staging = interp.value("CMAKE_STAGING_PREFIX");
    let within = |prefix: &Prefix, folder: &Value| {
        path::is_inside(&prefix.path, folder) || disk.same_file(&prefix.path, folder)
    };
    let stays = |prefix: &Prefix, root: &Value| within(prefix, root) || within(prefix, &staging);
    let mut rooted = Vec::new();
    for (root, variable) in &roots {
        let base = interp.system_path(root);
        rooted.extend(prefixes.iter().map(|prefix| match stays(prefix, root) {
            true => prefix.clone(),
            false => Prefix {
                path: path::collapse(&base, lexical::relative_part(&prefix.path)),
                root: Some(variable),
                ..prefix.clone()
            },
        }));
    }
    match mode {
        RootMode::Only(setting) if interp.is_observed() => {
            let why = &Rejection::OutsideRoots(setting);
            let outside =
                prefixes.iter().filter(|it| !roots.iter().any(|(root, _)| stays(it, root)));
            outside
                .for_each(|prefix| crate::tell(interp, FindEvent::PrefixDropped { prefix, why }));
        }
        RootMode::Both => rooted.extend(prefixes),
        _ => {}
    }
    rooted
}
