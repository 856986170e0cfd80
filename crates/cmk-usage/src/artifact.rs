//! The names and places of the files that a target stands for.

use bstr::ByteSlice;
use cmk_interp::{Interp, Target, TargetId, TargetKind};
use cmk_values::{Value, cat, path, truth};

use crate::evaluator::Effort;
use crate::features::languages_nested;
use crate::imported::Imported;
use crate::property::is_multi_config;
use crate::sources::Source;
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
    /// What programs link in its place, such as `libz.dll.a` beside a DLL.
    pub import_library: Option<Box<Artifact>>,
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

    /// The file that stands on the link line of those who link the target.
    pub fn linked_file(&self, interp: &Interp, id: TargetId) -> Result<Value> {
        let target = interp.target(id);
        match &self.import_library {
            Some(stub) => Ok(stub.path()),
            None if target.kind == TargetKind::SharedLibrary && has_dlls(interp, target) => {
                let message =
                    format!("{} is a DLL, and has no IMPORTED_IMPLIB to link", target.name);
                Err(Error::new(message).at_target(target))
            }
            None => Ok(self.path()),
        }
    }

    pub(crate) fn nested(
        interp: &Interp,
        id: TargetId,
        config: &Value,
        effort: Effort,
    ) -> Result<Self> {
        let target = interp.target(id);
        let has_dlls = has_dlls(interp, target);
        let (class, variable) = match target.kind {
            TargetKind::Executable => ("RUNTIME", "CMAKE_EXECUTABLE_"),
            TargetKind::StaticLibrary | TargetKind::UnknownLibrary => {
                ("ARCHIVE", "CMAKE_STATIC_LIBRARY_")
            }
            TargetKind::SharedLibrary if has_dlls => ("RUNTIME", "CMAKE_SHARED_LIBRARY_"),
            TargetKind::SharedLibrary => ("LIBRARY", "CMAKE_SHARED_LIBRARY_"),
            TargetKind::ModuleLibrary => ("LIBRARY", "CMAKE_SHARED_MODULE_"),
            kind => refuse!("{} is of type {}, which has no file", target.name, kind.name()),
        };
        let setting = Setting { effort, ..Setting::for_target(interp, id, config) };
        let naming = Naming { interp, id, target, setting };
        let main = naming.artifact(class, variable, "")?;
        let is_linked = target.kind == TargetKind::SharedLibrary
            || target.kind == TargetKind::Executable && target.properties().is_on("ENABLE_EXPORTS");
        let stub = || naming.artifact("ARCHIVE", "CMAKE_IMPORT_LIBRARY_", "IMPORT_");
        if target.is_imported() {
            return main.imported(target, config, is_linked.then(stub).transpose()?);
        }
        let import_library = (is_linked && has_dlls).then(stub).transpose()?.map(Box::new);
        Ok(Self { import_library, ..main.versioned(interp, target) })
    }

    fn versioned(mut self, interp: &Interp, target: &Target) -> Self {
        let is_on = |name| interp.get_in(target.directory, name).is_some_and(|it| truth::is_on(it));
        let properties = target.properties();
        let (version, api) = match is_on("CMAKE_PLATFORM_NO_VERSIONED_SONAME") {
            true => (None, None),
            false => (properties.get("VERSION"), properties.get("SOVERSION")),
        };
        let (stem, plain) = (cat!(self.prefix, self.base, self.postfix), self.plain_name());
        let with = |number: Option<&Value>| match number {
            None => plain.clone(),
            Some(number) if is_on("APPLE") => cat!(stem, ".", number, self.suffix),
            Some(number) => cat!(plain, ".", number),
        };
        match (target.kind, version) {
            (TargetKind::SharedLibrary, _) if has_dlls(interp, target) => {
                let asked = properties.get("DLL_NAME_WITH_SOVERSION").map(|it| truth::is_on(it));
                if let Some(api) = api
                    && asked.unwrap_or(is_on("CMAKE_SHARED_LIBRARY_NAME_WITH_VERSION"))
                {
                    self.name = cat!(stem, "-", api, self.suffix);
                }
            }
            (TargetKind::SharedLibrary, _) if !properties.is_on("NO_SONAME") => {
                (self.soname, self.name) = (Some(with(api.or(version))), with(version.or(api)));
            }
            (TargetKind::Executable, Some(version)) => self.name = cat!(plain, "-", version),
            _ => {}
        }
        self
    }

    /// `stub` is how its import library would be named, if it can have one.
    fn imported(self, target: &Target, config: &Value, stub: Option<Self>) -> Result<Self> {
        let selected = Imported::select(target, config);
        let Some(file) = selected.as_ref().and_then(Imported::artifact).filter(|it| !it.is_empty())
        else {
            let config = if config.is_empty() { String::new() } else { format!(" for {config}") };
            let error = Error::new(format!("{} has no IMPORTED_LOCATION{config}", target.name));
            return Err(error.at_target(target));
        };
        let stated = |name| selected.as_ref()?.get(name).filter(|it| !it.is_empty());
        let stub = stub.zip(stated("IMPORTED_IMPLIB"));
        Ok(Self {
            soname: stated("IMPORTED_SONAME").map(|it| path::name(it).into()),
            import_library: stub.map(|(stub, file)| Box::new(stub.at(file))),
            ..self.at(file)
        })
    }

    fn at(self, file: &Value) -> Self {
        Self { folder: path::parent(file).into(), name: path::name(file).into(), ..self }
    }
}

/// Whether shared libraries are DLLs, which programs link through an import library.
pub fn has_dlls(interp: &Interp, target: &Target) -> bool {
    interp.get_in(target.directory, "CMAKE_IMPORT_LIBRARY_SUFFIX").is_some_and(|it| !it.is_empty())
}

/// Reads the properties and variables that name a target's files.
struct Naming<'a> {
    interp: &'a Interp,
    id: TargetId,
    target: &'a Target,
    setting: Setting,
}

impl Naming<'_> {
    /// The first of these properties that is set, evaluated.
    fn first(&self, names: &[Value]) -> Result<Option<Value>> {
        let properties = self.target.properties();
        let value = names.iter().find_map(|it| properties.get(it).filter(|it| !it.is_empty()));
        value.map(|value| crate::evaluate(self.interp, value, &self.setting)).transpose()
    }

    /// The prefix or suffix: the target's own, that of its language, or the platform's.
    fn affix(&self, property: &Value, variable: &Value) -> Value {
        let get = |name: &Value| self.interp.get_in(self.target.directory, name);
        let for_language = |language: &Value| get(&cat!(variable, "_", language));
        let of_language = || {
            let enabled = self.interp.global_properties().get("ENABLED_LANGUAGES")?;
            enabled.items().find_map(|language| for_language(&language))?;
            let Setting { config, effort, .. } = &self.setting;
            languages_nested(self.interp, self.id, config, effort)
                .iter()
                .rev()
                .find_map(for_language)
        };
        let own = self.target.properties().get(property);
        own.or_else(of_language).or_else(|| get(variable)).cloned().unwrap_or_default()
    }

    /// `class` starts the names of output properties, `variable` those of the platform's prefix
    /// and suffix, and `role` those of the target's own.
    fn artifact(&self, class: &str, variable: &str, role: &str) -> Result<Artifact> {
        let upper = self.setting.config.upper();
        let base = self.first(&[
            cat!(class, "_OUTPUT_NAME_", upper),
            cat!(class, "_OUTPUT_NAME"),
            cat!("OUTPUT_NAME_", upper),
            cat!(upper, "_OUTPUT_NAME"),
            cat!("OUTPUT_NAME"),
        ])?;
        let mut artifact = Artifact {
            prefix: self.affix(&cat!(role, "PREFIX"), &cat!(variable, "PREFIX")),
            base: base.unwrap_or_else(|| self.target.name.clone()),
            postfix: self.first(&[cat!(upper, "_POSTFIX")])?.unwrap_or_default(),
            suffix: self.affix(&cat!(role, "SUFFIX"), &cat!(variable, "SUFFIX")),
            ..Artifact::default()
        };
        artifact.name = artifact.plain_name();
        if !self.target.is_imported() {
            artifact.folder = self.folder(class)?;
        }
        Ok(artifact)
    }

    fn folder(&self, class: &str) -> Result<Value> {
        let (place, config) = (self.target.directory, &self.setting.config);
        let binary_dir = &self.interp.directory(place).binary_dir;
        let general = cat!(class, "_OUTPUT_DIRECTORY");
        if let Some(folder) = self.first(&[cat!(general, "_", config.upper())])? {
            return Ok(path::collapse(binary_dir, &folder));
        }
        let is_program = self.target.kind == TargetKind::Executable;
        let legacy = if is_program { "EXECUTABLE_OUTPUT_PATH" } else { "LIBRARY_OUTPUT_PATH" };
        let folder = self.first(std::slice::from_ref(&general))?;
        let folder = folder.or_else(|| self.interp.get_in(place, legacy).cloned());
        let folder = path::collapse(binary_dir, &folder.unwrap_or_default());
        let varies = self.target.properties().get(general).is_some_and(|it| it.contains_str("$<"));
        Ok(if varies { folder } else { for_config(self.interp, folder, config) })
    }
}

/// A generator with several configurations gives each a folder of its own.
fn for_config(interp: &Interp, folder: Value, config: &Value) -> Value {
    if is_multi_config(interp) && !config.is_empty() { path::join(&folder, config) } else { folder }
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
    let setting = Setting { effort, ..Setting::for_target(interp, id, config) };
    let sources = target.properties().get("SOURCES").cloned().unwrap_or_default();
    let sources = crate::evaluate(interp, &sources, &setting)?;
    let object = |item: Value| Source::of(interp, id, &item).object(interp, id, config);
    Ok(sources.items().filter_map(object).collect())
}

pub fn objects_folder(interp: &Interp, id: TargetId, config: &Value) -> Value {
    let target = interp.target(id);
    let binary_dir = &interp.directory(target.directory).binary_dir;
    for_config(interp, cat!(binary_dir, "/CMakeFiles/", target.name, ".dir"), config)
}
