//! Reading the settings that name places, so that each place remembers its step and setting.

use bstr::ByteSlice;
use cmk_interp::Interp;
use cmk_interp::find_event::{Prefix, Step};
use cmk_interp::host::registry::View;
use cmk_values::{Value, cat, number, path};

use super::{Disk, Options, registry};

/// The settings of one step.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    pub interp: &'a Interp,
    pub step: Step,
}

impl Sources<'_> {
    pub fn named(
        self,
        setting: impl Into<Value>,
        base: &[u8],
        folders: impl IntoIterator<Item = Value>,
    ) -> Vec<Prefix> {
        let setting = setting.into();
        let prefix = |folder: Value| Prefix {
            path: self.absolute(base, &folder),
            step: self.step,
            setting: setting.clone(),
            root: None,
        };
        folders.into_iter().map(prefix).collect()
    }

    fn absolute(self, base: &[u8], folder: &[u8]) -> Value {
        match path::strip_folder(folder, b"~").and_then(|rest| Some((self.interp.home()?, rest))) {
            Some((home, rest)) => path::collapse(&home, rest),
            None => path::collapse(base, folder),
        }
    }

    pub fn variable(self, name: impl AsRef<[u8]>) -> Vec<Prefix> {
        self.named(name.as_ref(), self.interp.source_dir(), self.interp.items(&name))
    }

    pub fn environment(self, name: impl AsRef<[u8]>) -> Vec<Prefix> {
        self.named(cat!("ENV{", name, "}"), self.interp.working_dir(), self.interp.env_paths(&name))
    }

    /// What follows `HINTS` or `PATHS`, where a `*` stands for every folder. Registry expressions
    /// are read in each of `views`.
    pub fn written(
        self,
        disk: &Disk,
        views: &[View],
        keyword: &str,
        folders: &[Value],
    ) -> Vec<Prefix> {
        let expanded =
            folders.iter().flat_map(|it| registry::expand(self.interp, views, keyword, it));
        let prefixes = |(folder, setting)| {
            self.named(setting, self.interp.source_dir(), self.without_stars(disk, folder))
        };
        expanded.flat_map(prefixes).collect()
    }

    fn without_stars(self, disk: &Disk, folder: Value) -> Vec<Value> {
        let (mut pending, mut plain) = (vec![folder], Vec::new());
        while let Some(folder) = pending.pop() {
            let Some((before, after)) = folder.split_once_str("/*") else {
                plain.push(folder);
                continue;
            };
            let names = disk.list(&path::under(self.interp.source_dir(), before));
            let inside = names.iter().rev().map(|name| cat!(before, "/", name));
            let inside =
                inside.filter(|it| disk.is_folder(&path::under(self.interp.source_dir(), it)));
            pending.extend(inside.map(|it| cat!(it, after)));
        }
        plain
    }
}

/// `CMAKE_SYSTEM_PREFIX_PATH`, with the install and staging prefixes put in or taken out.
pub fn platform_prefixes(interp: &Interp, options: &Options) -> Vec<Prefix> {
    let sources = Sources { interp, step: Step::Platform };
    let mut listed = interp.items("CMAKE_SYSTEM_PREFIX_PATH");
    let mut prefixes = Vec::new();
    match (options.wants_install_prefix(interp), interp.is_on("CMAKE_FIND_NO_INSTALL_PREFIX")) {
        (Some(true), true) => {
            prefixes.extend(sources.variable("CMAKE_INSTALL_PREFIX"));
            prefixes.extend(sources.variable("CMAKE_STAGING_PREFIX"));
        }
        // The platform files note which occurrence they added: /usr stays when it is also there
        // in its own right.
        (Some(false), false) => {
            let added = ["INSTALL", "STAGING"].map(|kind| {
                let note =
                    |part| interp.value(cat!("_CMAKE_SYSTEM_PREFIX_PATH_", kind, "_PREFIX_", part));
                let (value, count) =
                    (note("VALUE"), usize::try_from(number::atoi(&note("COUNT"))).ok()?);
                (0..listed.len()).filter(|&at| listed[at] == value).nth(count.checked_sub(1)?)
            });
            let kept = listed.into_iter().enumerate().filter(|(at, _)| !added.contains(&Some(*at)));
            listed = kept.map(|(_, folder)| folder).collect();
        }
        _ => {}
    }
    prefixes.extend(sources.named("CMAKE_SYSTEM_PREFIX_PATH", interp.source_dir(), listed));
    prefixes
}
