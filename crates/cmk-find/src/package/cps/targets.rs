//! Making imported targets of a CPS file's components.

use bstr::ByteSlice;
use cmk_interp::{
    Feature, ImportGlobally, Interp, Outcome, TargetId, TargetKind, Visibility, bail,
};
use cmk_values::{Set, Value, cat, path};
use serde_json::Value as Json;

use super::document::{Document, members, text, texts};

/// Each attribute that names a file, with its property after `IMPORTED_`.
const FILES: [(&str, &str); 3] =
    [("location", "LOCATION"), ("link_location", "IMPLIB"), ("link_name", "SONAME")];
const LANGUAGES: [(&str, &str); 8] = [
    ("c", "C"),
    ("c++", "CXX"),
    ("cpp", "CXX"),
    ("cxx", "CXX"),
    ("objc", "OBJC"),
    ("objc++", "OBJCXX"),
    ("cuda", "CUDA"),
    ("fortran", "Fortran"),
];

/// The files whose targets have been made.
#[derive(Default)]
struct Imported(Set<(Value, TargetId)>);

fn language(name: &Value) -> Option<&'static str> {
    LANGUAGES.iter().find(|(known, _)| name.lower() == *known).map(|it| it.1)
}

/// Makes the targets, and applies the `@` files. A file that was imported before is left alone.
pub fn import(interp: &mut Interp, document: &Document, configurations: &[Value]) -> Outcome {
    let full_name = |component: &Value| cat!(document.name, "::", component);
    for name in document.components().iter().map(|(component, _)| full_name(component)) {
        if let Some(id) = interp.find_target(&name) {
            if interp.state_mut::<Imported>().0.contains(&(document.file.clone(), id)) {
                return Ok(());
            }
            bail!("{} cannot make the target {name}, which exists already", document.file);
        }
    }
    interp.in_data_file(&document.file, |interp| {
        if document.content.get("license").is_some_and(|it| !it.is_string()) {
            interp.warn("`license` must be a string");
        }
        for (component, json) in document.components() {
            create(interp, document, full_name(&component), json);
        }
        let defaults = texts(document.content.get("default_components"));
        if !defaults.is_empty() && interp.find_target(&document.name).is_none() {
            let id =
                add_target(interp, document, document.name.clone(), TargetKind::InterfaceLibrary);
            let mut writer = Writer { interp, document, id, configuration: None };
            defaults
                .iter()
                .for_each(|component| writer.add("LINK_LIBRARIES", full_name(component)));
        }
        Ok(())
    })?;
    for file in configurations {
        let Ok(extra) = Document::read(interp, file, Some(document)) else { continue };
        let Some(configuration) =
            extra.text("configuration").filter(|_| extra.name == document.name)
        else {
            continue;
        };
        for (component, json) in extra.components() {
            let Some(id) = interp.find_target(&full_name(&component)) else {
                bail!(
                    "{file} configures the component {component}, which the package does not have"
                )
            };
            interp.in_data_file(file, |interp| {
                Writer { interp, document: &extra, id, configuration: Some(&configuration) }
                    .apply(json);
                Ok(())
            })?;
        }
    }
    Ok(())
}

fn add_target(interp: &mut Interp, document: &Document, name: Value, kind: TargetKind) -> TargetId {
    let global = interp.state_mut::<ImportGlobally>().0;
    let id = interp.add_target(
        name,
        kind,
        if global { Visibility::ImportedGlobal } else { Visibility::Imported },
    );
    interp.mark_as_from_cps(id);
    interp.change_target(id, "SYSTEM", |all, name| all.set(name, "ON"));
    let mapping = cat!("MAP_IMPORTED_CONFIG_", interp.value("CMAKE_BUILD_TYPE").upper());
    if let Some(configurations) = interp.get(cat!("CMAKE_", mapping)).cloned() {
        interp.change_target(id, mapping, |all, name| all.set(name, configurations));
    }
    interp.state_mut::<Imported>().0.insert((document.file.clone(), id));
    id
}

fn create(interp: &mut Interp, document: &Document, name: Value, json: &Json) {
    let written = text(json.get("type")).unwrap_or_default().lower();
    let kind = match written.word() {
        "archive" => TargetKind::StaticLibrary,
        "dylib" => TargetKind::SharedLibrary,
        "module" => TargetKind::ModuleLibrary,
        "executable" if interp.has(Feature::CpsFullComponents) => TargetKind::Executable,
        "interface" | "symbolic" => TargetKind::InterfaceLibrary,
        _ => {
            return interp.warn(format!(
                "{name} is left out: `{written}` is not a type of component that CMake imports"
            ));
        }
    };
    let id = add_target(interp, document, name, kind);
    let mut writer = Writer { interp, document, id, configuration: None };
    if written == "symbolic" {
        writer.set("SYMBOLIC", "TRUE");
    }
    if let Some(license) =
        text(json.get("license")).or(document.license.clone()).filter(|it| !it.is_empty())
    {
        writer.set("SPDX_LICENSE", license);
    }
    writer.apply(json);
    for (configuration, json) in members(json.get("configurations")) {
        Writer { interp, document, id, configuration: Some(&configuration) }.apply(json);
    }
}

/// Sets one target's properties, for one configuration or for all.
struct Writer<'a> {
    interp: &'a mut Interp,
    document: &'a Document,
    id: TargetId,
    configuration: Option<&'a Value>,
}

impl Writer<'_> {
    fn set(&mut self, property: impl Into<Value>, value: impl Into<Value>) {
        self.interp
            .change_target(self.id, property, |properties, name| properties.set(name, value));
    }

    /// Adds to a usage requirement.
    fn add(&mut self, property: &str, item: Value) {
        let item = self
            .configuration
            .map_or(item.clone(), |name| cat!("$<$<CONFIG:", name, ">:", item, ">"));
        self.interp.change_target(self.id, cat!("INTERFACE_", property), |properties, name| {
            properties.append(name, item)
        });
    }

    fn imported(&self, property: &str) -> Value {
        let suffix = self.configuration.map(|name| cat!("_", name.upper())).unwrap_or_default();
        cat!("IMPORTED_", property, suffix)
    }

    fn path(&self, written: &Value) -> Value {
        match written.strip_prefix(b"@prefix@") {
            Some(rest) => cat!(self.document.prefix, rest),
            None => path::under(path::parent(&self.document.file), written),
        }
    }

    /// `Pkg:component`, or `:component` of this package.
    fn target(&self, written: &Value) -> Value {
        match written.split_once_str(":") {
            Some((b"", component)) => cat!(self.document.name, "::", component),
            Some((package, component)) => cat!(package, "::", component),
            None => written.clone(),
        }
    }

    fn apply(&mut self, json: &Json) {
        if let Some(name) = self.configuration {
            self.add_configuration(name.upper());
        }
        for feature in texts(json.get("compile_features")).iter().map(Value::lower) {
            match (feature.strip_prefix(b"c++"), feature.strip_prefix(b"c")) {
                (Some(level @ [b'0'..=b'9', _]), _) => {
                    self.add("COMPILE_FEATURES", cat!("cxx_std_", level))
                }
                (_, Some(level @ [b'0'..=b'9', _])) => {
                    self.add("COMPILE_FEATURES", cat!("c_std_", level))
                }
                _ => {}
            }
        }
        if texts(json.get("link_features")).iter().any(|it| it.lower() == "thread") {
            self.add("LINK_LIBRARIES", "Threads::Threads".into());
        }
        self.add_definitions(json.get("definitions"));
        self.add_includes(json.get("includes"));
        for (attribute, property) in FILES {
            match json.get(attribute).map(Json::as_str) {
                Some(Some(file)) => self.set(self.imported(property), self.path(&file.into())),
                Some(None) => self.interp.warn(format!("`{attribute}` must be a string")),
                None => {}
            }
        }
        for name in texts(json.get("link_languages")).iter().filter_map(language) {
            self.add("LINK_LANGUAGES", name.into());
        }
        self.add_requirements(json);
    }

    fn add_requirements(&mut self, json: &Json) {
        let full = self.interp.has(Feature::CpsFullComponents);
        let newer = |attribute| texts(json.get(attribute).filter(|_| full));
        let requires = texts(json.get("requires")).into_iter().map(|it| self.target(&it));
        let compile = newer("compile_requires")
            .into_iter()
            .map(|it| cat!("$<COMPILE_ONLY:", self.target(&it), ">"));
        let link = texts(json.get("link_requires"))
            .into_iter()
            .map(|it| cat!("$<LINK_ONLY:", self.target(&it), ">"));
        let libraries: Vec<_> =
            requires.chain(compile).chain(link).chain(newer("link_libraries")).collect();
        libraries.into_iter().for_each(|item| self.add("LINK_LIBRARIES", item));
        newer("compile_flags").into_iter().for_each(|flag| self.add("COMPILE_OPTIONS", flag));
        newer("link_flags").into_iter().for_each(|flag| self.add("LINK_OPTIONS", flag));
        for written in newer("dyld_requires") {
            let (property, target) =
                (self.imported("LINK_DEPENDENT_LIBRARIES"), self.target(&written));
            self.interp.change_target(self.id, property, |properties, name| {
                properties.append(name, target)
            });
        }
    }

    /// The configurations that the package prefers come first, in its order.
    fn add_configuration(&mut self, name: Value) {
        const PROPERTY: &str = "IMPORTED_CONFIGURATIONS";
        let known = self
            .interp
            .target(self.id)
            .properties()
            .get(PROPERTY)
            .into_iter()
            .flat_map(Value::items);
        let mut all: Set<_> = known.chain([name]).collect();
        let rank = |name: &Value| {
            self.document
                .configurations
                .iter()
                .position(|it| it.upper() == *name)
                .unwrap_or(usize::MAX)
        };
        all.sort_by_cached_key(rank);
        self.set(PROPERTY, cmk_values::list::join(all));
    }

    fn add_includes(&mut self, json: Option<&Json>) {
        for folder in texts(json) {
            self.add("INCLUDE_DIRECTORIES", self.path(&folder));
        }
        for (key, folders) in members(json) {
            for folder in texts(Some(folders)) {
                match (language(&key), self.path(&folder)) {
                    (Some(name), folder) => self.add(
                        "INCLUDE_DIRECTORIES",
                        cat!("$<$<COMPILE_LANGUAGE:", name, ">:", folder, ">"),
                    ),
                    (None, folder) if key == "*" => self.add("INCLUDE_DIRECTORIES", folder),
                    _ => {}
                }
            }
        }
    }

    /// A definition for one language takes the place of that for all.
    fn add_definitions(&mut self, json: Option<&Json>) {
        let mut by_name = std::collections::BTreeMap::<Value, Vec<(Option<&str>, Value)>>::new();
        for (key, definitions) in
            members(json).into_iter().filter(|(key, _)| *key == "*" || language(key).is_some())
        {
            for (name, value) in members(Some(definitions)) {
                let definition = match value {
                    Json::Null => name.clone(),
                    Json::String(text) => cat!(name, "=", text),
                    other => cat!(name, "=", other.to_string()),
                };
                by_name.entry(name).or_default().push((language(&key), definition));
            }
        }
        for variants in by_name.into_values() {
            let own = variants.iter().filter_map(|it| it.0).collect::<Vec<_>>().join(",");
            for (language, definition) in variants {
                let guarded = match language {
                    Some(name) => cat!("$<$<COMPILE_LANGUAGE:", name, ">:", definition, ">"),
                    None if own.is_empty() => definition,
                    None => cat!("$<$<NOT:$<COMPILE_LANGUAGE:", own, ">>:", definition, ">"),
                };
                self.add("COMPILE_DEFINITIONS", guarded);
            }
        }
    }
}
