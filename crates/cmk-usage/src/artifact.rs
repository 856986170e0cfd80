//! The names and places of the files that a target stands for.

use cmk_interp::{Interp, Target, TargetId, TargetKind};
use cmk_values::{Value, cat, path};

use crate::evaluator::Effort;
use crate::imported::Imported;
use crate::{Error, Result, Setting};

/// The file of a program or library: `<folder>/<prefix><base><postfix><suffix>`, and versions.
#[derive(Debug, Clone, Default)]
pub struct Artifact {
    pub folder: Value,
    pub prefix: Value,
    pub base: Value,
    pub postfix: Value,
    pub suffix: Value,
    /// The name of the file itself, such as `libz.so.1.3`.
    pub name: Value,
    /// The name that programs load it by, such as `libz.so.1`.
    pub soname: Option<Value>,
}

impl Artifact {
    pub fn path(&self) -> Value {
        if self.folder.is_empty() {
            self.name.clone()
        } else {
            path::join(&self.folder, &self.name)
        }
    }

    /// The name without a version, such as `libz.so`.
    pub fn plain_name(&self) -> Value {
        cat!(self.prefix, self.base, self.postfix, self.suffix)
    }

    pub fn of(interp: &Interp, id: TargetId, config: &Value) -> Result<Self> {
        Self::nested(interp, id, config, Effort::default())
    }

    pub(crate) fn nested(
        interp: &Interp,
        id: TargetId,
        config: &Value,
        effort: Effort,
    ) -> Result<Self> {
        let target = interp.target(id);
        let (class, variable) = match target.kind {
            TargetKind::Executable => ("RUNTIME", "CMAKE_EXECUTABLE_"),
            TargetKind::StaticLibrary | TargetKind::UnknownLibrary => {
                ("ARCHIVE", "CMAKE_STATIC_LIBRARY_")
            }
            TargetKind::SharedLibrary => ("LIBRARY", "CMAKE_SHARED_LIBRARY_"),
            TargetKind::ModuleLibrary => ("LIBRARY", "CMAKE_SHARED_MODULE_"),
            kind => refuse!("{} is of type {}, which has no file", target.name, kind.name()),
        };
        let (properties, upper) = (target.properties(), config.upper());
        let setting = Setting { effort, ..Setting::for_target(interp, id, config) };
        let first = |names: &[Value]| {
            let value = names.iter().find_map(|it| properties.get(it).filter(|it| !it.is_empty()));
            value.map(|value| crate::evaluate(interp, value, &setting)).transpose()
        };
        let affix = |name: &str| {
            let default = || interp.get_in(target.directory, cat!(variable, name));
            properties.get(name).or_else(default).cloned().unwrap_or_default()
        };
        let base = first(&[
            cat!(class, "_OUTPUT_NAME_", upper),
            cat!(class, "_OUTPUT_NAME"),
            cat!("OUTPUT_NAME_", upper),
            cat!(upper, "_OUTPUT_NAME"),
            cat!("OUTPUT_NAME"),
        ])?;
        let mut artifact = Self {
            prefix: affix("PREFIX"),
            base: base.unwrap_or_else(|| target.name.clone()),
            postfix: first(&[cat!(upper, "_POSTFIX")])?.unwrap_or_default(),
            suffix: affix("SUFFIX"),
            ..Self::default()
        };
        if target.is_imported() {
            return artifact.imported(target, config);
        }
        let legacy =
            if class == "RUNTIME" { "EXECUTABLE_OUTPUT_PATH" } else { "LIBRARY_OUTPUT_PATH" };
        let folder =
            first(&[cat!(class, "_OUTPUT_DIRECTORY_", upper), cat!(class, "_OUTPUT_DIRECTORY")])?
                .or_else(|| interp.get_in(target.directory, legacy).cloned());
        let binary_dir = &interp.directory(target.directory).binary_dir;
        artifact.folder = path::collapse(binary_dir, &folder.unwrap_or_default());
        Ok(artifact.versioned(target))
    }

    fn versioned(mut self, target: &Target) -> Self {
        let (properties, plain) = (target.properties(), self.plain_name());
        let (version, api) = (properties.get("VERSION"), properties.get("SOVERSION"));
        let with =
            |glue: &str, it: Option<&Value>| it.map_or(plain.clone(), |it| cat!(plain, glue, it));
        self.name = match target.kind {
            TargetKind::Executable => with("-", version),
            TargetKind::SharedLibrary if !properties.is_on("NO_SONAME") => {
                self.soname = Some(with(".", api.or(version)));
                with(".", version.or(api))
            }
            _ => plain.clone(),
        };
        self
    }

    fn imported(mut self, target: &Target, config: &Value) -> Result<Self> {
        let selected = Imported::select(target, config);
        let Some(file) = selected.as_ref().and_then(Imported::artifact).filter(|it| !it.is_empty())
        else {
            let config = if config.is_empty() { String::new() } else { format!(" for {config}") };
            let error = Error::new(format!("{} has no IMPORTED_LOCATION{config}", target.name));
            return Err(error.at_target(target));
        };
        (self.folder, self.name) = (path::parent(file).into(), path::name(file).into());
        let soname = selected.as_ref().and_then(|it| it.get("IMPORTED_SONAME"));
        self.soname = soname.map(|it| path::name(it).into());
        Ok(self)
    }
}

/// The object files of a target, named as the Makefile and Ninja generators name them.
pub fn objects(interp: &Interp, id: TargetId, config: &Value) -> Result<Vec<Value>> {
    objects_nested(interp, id, config, Effort::default())
}

pub(crate) fn objects_nested(
    interp: &Interp,
    id: TargetId,
    config: &Value,
    effort: Effort,
) -> Result<Vec<Value>> {
    let target = interp.target(id);
    if target.is_imported() {
        let listed = Imported::select(target, config).and_then(|it| it.artifact());
        return Ok(listed.map(|it| it.items().collect()).unwrap_or_default());
    }
    let directory = interp.directory(target.directory);
    let setting = Setting { effort, ..Setting::for_target(interp, id, config) };
    let sources = target.properties().get("SOURCES").cloned().unwrap_or_default();
    let sources = crate::evaluate(interp, &sources, &setting)?;
    let compiled = sources.items().filter(|it| crate::features::language_of(interp, it).is_some());
    let object = |source: Value| {
        let source = path::collapse(&directory.source_dir, &source);
        let below = path::strip_folder(&source, &directory.binary_dir)
            .or_else(|| path::strip_folder(&source, &directory.source_dir));
        let relative =
            below.map_or_else(|| path::relative(&directory.source_dir, &source), Value::from);
        let name = bstr::ByteSlice::replace(relative.bytes(), "../", "__/");
        cat!(objects_folder(interp, id), "/", name, ".o")
    };
    Ok(compiled.map(object).collect())
}

pub fn objects_folder(interp: &Interp, id: TargetId) -> Value {
    let target = interp.target(id);
    cat!(interp.directory(target.directory).binary_dir, "/CMakeFiles/", target.name, ".dir")
}
