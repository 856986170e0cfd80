//! The search of config mode: files of the right name are considered until one is acceptable.

use cmk_interp::find_event::{FindEvent, Prefix, Rejection, Step};
use cmk_interp::{Feature, Interp, Outcome};
use cmk_values::{Value, cat, path, truth};

use super::layouts::{self, Layouts};
use super::{Request, cps, prefixes, version_file};
use crate::search::{Disk, Ignored};
use crate::tell;

#[derive(Default)]
pub struct Candidate {
    pub file: Value,
    pub version: Option<Value>,
    /// The version's first four numbers, and how many it has.
    pub parts: ([u32; 4], usize),
    pub rejection: Option<Rejection>,
    /// Its version file has a fault that ends the run, once the search has had its say.
    pub ends_run: bool,
    /// The content of a CPS file that could be read.
    pub cps: Option<cps::Package>,
}

pub fn script_names(name: &Value) -> [Value; 2] {
    [cat!(name, "Config.cmake"), cat!(name.lower(), "-config.cmake")]
}

/// The names of the files that are sought, best first.
pub fn file_names(request: &Request) -> Vec<Value> {
    if !request.configs.is_empty() {
        return request.configs.clone();
    }
    let mut files = Vec::new();
    for name in &request.names {
        if request.cps {
            files.extend([cat!(name, ".cps"), cat!(name.lower(), ".cps")]);
        }
        files.extend(script_names(name));
    }
    files.dedup();
    files
}

pub struct Search<'a> {
    request: &'a Request,
    disk: Disk,
    files: Vec<Value>,
    ignored: Ignored,
    /// In the order of finding. An acceptable one is the last.
    pub considered: Vec<Candidate>,
}

impl<'a> Search<'a> {
    pub fn new(interp: &mut Interp, request: &'a Request) -> Self {
        let files = file_names(request);
        tell(interp, FindEvent::Sought(&files));
        Self {
            request,
            disk: Disk::of(interp),
            files,
            ignored: Ignored::folders(interp),
            considered: Vec::new(),
        }
    }

    /// Tries the folder that `<Pkg>_DIR` names. Tells whether it holds an acceptable file.
    pub fn in_known_folder(&mut self, interp: &mut Interp) -> Outcome<bool> {
        let setting = self.request.variable("_DIR");
        let Some(folder) = interp.get(&setting).filter(|it| !truth::is_off(it)) else {
            return Ok(false);
        };
        let path = path::collapse(interp.source_dir(), folder);
        let prefix = Prefix { path, step: Step::KnownFolder, setting, root: None };
        let found = self.in_folder(interp, &prefix.path, &prefix, "", |_| true)?;
        if self.considered.is_empty() && self.ignored.rejects(&prefix.path).is_none() {
            tell(interp, FindEvent::PrefixDropped { prefix: &prefix, why: &Rejection::Stale });
        }
        Ok(found)
    }

    pub fn under_prefixes(&mut self, interp: &mut Interp) -> Outcome<bool> {
        let prefixes = prefixes::of(interp, &self.disk, self.request);
        tell(interp, FindEvent::Prefixes(&prefixes));
        let layouts = Layouts::new(interp, self.disk.clone(), &self.request.names);
        for table in layouts::tables(interp) {
            for prefix in &prefixes {
                if self.disk.is_folder(&prefix.path)
                    && self.under_prefix(interp, &layouts, table, prefix)?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn under_prefix(
        &mut self,
        interp: &mut Interp,
        layouts: &Layouts,
        table: &[&'static str],
        prefix: &Prefix,
    ) -> Outcome<bool> {
        let request = self.request;
        for layout in table {
            let cps = layouts::holds_cps(layout);
            if cps && !request.cps {
                continue;
            }
            for folder in with_suffixes(request, layouts.folders(&prefix.path, layout)) {
                if self.in_folder(interp, &folder, prefix, layout, |file| is_cps(file) == cps)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn in_folder(
        &mut self,
        interp: &mut Interp,
        folder: &Value,
        prefix: &Prefix,
        layout: &'static str,
        belongs: impl Fn(&Value) -> bool,
    ) -> Outcome<bool> {
        let exempt =
            prefix.step == Step::KnownFolder && interp.has(Feature::KnownFolderBeatsIgnorePath);
        let ignored = self.ignored.rejects(folder).filter(|_| !exempt);
        for file in
            self.files.iter().filter(|name| belongs(name)).map(|name| path::join(folder, name))
        {
            if !self.disk.is_file(&file) {
                tell(interp, FindEvent::Tried(&file));
                continue;
            }
            let file = match interp.is_on("CMAKE_FIND_PACKAGE_RESOLVE_SYMLINKS") {
                true => interp.host().real_path(&file).unwrap_or(file),
                false => file,
            };
            let file = interp.host().in_stored_case(file);
            let candidate = match &ignored {
                Some(_) => Candidate { file, rejection: ignored.clone(), ..Candidate::default() },
                None if is_cps(&file) => cps::consider(interp, &self.disk, self.request, file)?,
                None => version_file::consider(interp, &self.disk, self.request, file)?,
            };
            let Candidate { file, version, rejection, .. } = &candidate;
            tell(
                interp,
                FindEvent::Candidate {
                    file,
                    prefix: Some(prefix),
                    layout,
                    version: version.as_ref(),
                    rejection: rejection.as_ref(),
                },
            );
            let acceptable = rejection.is_none();
            self.considered.extend(ignored.is_none().then_some(candidate));
            if acceptable {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Lists every file within reach for an observer, and runs none.
pub fn tell_copies(interp: &mut Interp, request: &Request) {
    let disk = Disk::of(interp);
    let (prefixes, names) = (prefixes::of(interp, &disk, request), file_names(request));
    let layouts = Layouts::new(interp, disk.clone(), &request.names);
    let mut files = Vec::new();
    for table in layouts::tables(interp) {
        for (prefix, layout) in
            prefixes.iter().flat_map(|it| table.iter().map(move |layout| (it, layout)))
        {
            for folder in with_suffixes(request, layouts.folders(&prefix.path, layout)) {
                let fitting =
                    names.iter().filter(|name| is_cps(name) == layouts::holds_cps(layout));
                let present =
                    fitting.map(|name| path::join(&folder, name)).filter(|it| disk.is_file(it));
                files.extend(present.map(|file| (file, prefix.clone())));
            }
        }
    }
    tell(interp, FindEvent::Copies { files: &files, prefixes: &prefixes });
}

/// Each folder, and after it the same with each of `PATH_SUFFIXES`.
fn with_suffixes(request: &Request, folders: Vec<Value>) -> impl Iterator<Item = Value> {
    folders.into_iter().flat_map(|folder| {
        let itself = std::iter::once(folder.clone());
        itself.chain(request.options.suffixes.iter().map(move |suffix| path::join(&folder, suffix)))
    })
}

fn is_cps(file: &Value) -> bool {
    file.ends_with(b".cps")
}
