//! Looking into folders for a file, a library or a program.

use bstr::ByteSlice;
use cmk_interp::find_event::{FindEvent, Prefix, Rejection};
use cmk_interp::{Interp, Outcome, Policy, Stop};
use cmk_values::{Set, Value, cat, list, path, truth};

use super::{Kind, Request};
use crate::search::{Disk, Order};
use crate::tell;

struct Look<'a> {
    interp: &'a mut Interp,
    disk: &'a Disk,
    request: &'a Request,
    /// Whether this pass is for frameworks and bundles.
    apple: bool,
}

pub fn search(
    interp: &mut Interp,
    disk: &Disk,
    request: &Request,
    folders: &[Prefix],
) -> Outcome<Option<Value>> {
    let variable =
        if request.kind == Kind::Program { "CMAKE_FIND_APPBUNDLE" } else { "CMAKE_FIND_FRAMEWORK" };
    let group = if request.names_per_folder { request.names.len().max(1) } else { 1 };
    for &apple in Order::of(interp, variable).passes() {
        let mut look = Look { interp, disk, request, apple };
        for names in request.names.chunks(group) {
            if let Some(found) = look.everywhere(names, folders)? {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// The file names that a library's name can stand for, best first.
fn library_files(interp: &Interp, name: &Value) -> Vec<Value> {
    let affixes = |variable, default| {
        let mut items: Vec<_> =
            list::split(interp.get(variable).unwrap_or(&Value::literal(default))).collect();
        items.resize(items.len().max(1), Value::new());
        items
    };
    let usual = if cfg!(windows) { (";lib", ".lib;.dll.a;.a") } else { ("lib", ".so;.a") };
    let prefixes = affixes("CMAKE_FIND_LIBRARY_PREFIXES", usual.0);
    let suffixes = affixes("CMAKE_FIND_LIBRARY_SUFFIXES", usual.1);
    let is_whole = |suffix: &Value| {
        name.len() > suffix.len()
            && (name.ends_with(suffix) || name.contains_str(cat!(suffix, ".")))
    };
    let whole = suffixes.iter().any(is_whole).then(|| name.clone());
    let made = prefixes
        .iter()
        .flat_map(|prefix| suffixes.iter().map(move |suffix| cat!(prefix, name, suffix)));
    let files: Set<_> =
        whole.into_iter().chain(made.filter(|file| !file.contains(&b'/'))).collect();
    files.into_iter().collect()
}

impl Look<'_> {
    fn everywhere(&mut self, names: &[Value], folders: &[Prefix]) -> Outcome<Option<Value>> {
        let files: Vec<_> = names.iter().flat_map(|name| self.file_names(name)).collect();
        if self.request.kind == Kind::Program {
            for name in files.iter().filter(|name| name.contains(&b'/')) {
                let file = path::collapse(self.interp.working_dir(), name);
                let file = self.interp.host().in_stored_case(file);
                if self.is_there(&file) && self.accepts(&file, None)? {
                    return Ok(Some(file));
                }
            }
        }
        for folder in folders {
            if !self.disk.is_folder(&folder.path) {
                tell(self.interp, FindEvent::Tried(&folder.path));
                continue;
            }
            for name in &files {
                for answer in self.answers(&folder.path, name) {
                    let as_written = matches!(self.request.kind, Kind::File | Kind::Path);
                    let answer =
                        if as_written { answer } else { self.interp.host().in_stored_case(answer) };
                    if self.accepts(&answer, Some(folder))? {
                        return Ok(Some(if as_written {
                            answer
                        } else {
                            path::collapse(b"/", &answer)
                        }));
                    }
                }
            }
        }
        Ok(None)
    }

    fn file_names(&self, name: &Value) -> Vec<Value> {
        match (self.request.kind, self.apple) {
            (Kind::Library, false) => library_files(self.interp, name),
            (Kind::Library, true) => vec![cat!(name, ".xcframework"), cat!(name, ".framework")],
            (Kind::Program, true) if self.interp.is_on("CMAKE_HOST_APPLE") => {
                vec![cat!(name, ".app/Contents/MacOS/", name)]
            }
            (Kind::Program, true) => Vec::new(),
            (Kind::Program, false) => path::program_files(name).collect(),
            _ => vec![name.clone()],
        }
    }

    /// What the command would give for a name in a folder.
    fn answers(&mut self, folder: &Value, name: &Value) -> Vec<Value> {
        let kind = self.request.kind;
        let mut places = Vec::new();
        if self.apple && matches!(kind, Kind::File | Kind::Path) {
            if let Some((framework, header)) = name.split_once_str("/") {
                let framework = path::join(folder, cat!(framework, ".framework"));
                places.push((cat!(framework, "/Headers/", header), framework));
            }
            let all = self.disk.list(folder);
            let headers = all.iter().map(|entry| path::join(folder, cat!(entry, "/Headers/")));
            places.extend(headers.map(|headers| (cat!(headers, name), headers)));
        } else if kind == Kind::Program && self.interp.host().path_style().is_absolute(name) {
            return Vec::new();
        } else {
            places.push((path::join(folder, name), path::join(folder, "")));
        }
        places.retain(|(file, _)| self.is_there(file));
        places
            .into_iter()
            .map(|(file, folder)| if kind == Kind::Path { folder } else { file })
            .collect()
    }

    fn is_there(&mut self, file: &Value) -> bool {
        let there = match self.request.kind {
            Kind::File | Kind::Path => self.disk.exists(file),
            Kind::Library if self.apple => self.disk.is_folder(file),
            Kind::Library => self.disk.is_file(file),
            Kind::Program if self.is_store_advert(file) => false,
            Kind::Program if self.interp.is_new(Policy::PROGRAM_MUST_BE_EXECUTABLE) => {
                self.disk.is_program(file)
            }
            Kind::Program => {
                let readable = self.disk.is_file(file);
                if readable != self.disk.is_program(file) {
                    let effect = format!(
                        "{file} counts as a program if it can be read, not if it can be run."
                    );
                    self.interp.warn_if_unset(Policy::PROGRAM_MUST_BE_EXECUTABLE, effect);
                }
                readable
            }
        };
        if !there {
            tell(self.interp, FindEvent::Tried(file));
        }
        there
    }

    /// Where Python is not installed, Windows has a `python.exe` that only opens its store.
    fn is_store_advert(&self, file: &Value) -> bool {
        let installed_beside = || {
            let mut names = self.disk.list(path::parent(file)).to_vec().into_iter();
            names.any(|name| name.starts_with(b"PythonSoftwareFoundation."))
        };
        cfg!(windows) && file.lower().contains_str("/windowsapps/python") && !installed_beside()
    }

    fn accepts(&mut self, file: &Value, prefix: Option<&Prefix>) -> Outcome<bool> {
        let rejection = match &self.request.validator {
            Some(function) if !validate(self.interp, self.request.kind, function, file)? => {
                Some(Rejection::Validator(function.clone()))
            }
            _ => None,
        };
        tell(
            self.interp,
            FindEvent::Candidate {
                file,
                prefix,
                layout: "",
                version: None,
                rejection: rejection.as_ref(),
            },
        );
        Ok(rejection.is_none())
    }
}

fn validate(interp: &mut Interp, kind: Kind, function: &Value, file: &Value) -> Outcome<bool> {
    let verdict = cat!("CMAKE_", kind.command().to_uppercase(), "_VALIDATOR_STATUS");
    interp.in_private_scope(b"VALIDATOR", |interp| {
        interp.set(&verdict, "TRUE");
        match interp.call(function, &[verdict.clone(), file.clone()]) {
            Err(Stop::Failed) => Ok(false),
            outcome => outcome.map(|()| truth::is_on(&interp.value(&verdict))),
        }
    })
}
