//! From the attributes of a CPS component to the properties of its target.

use std::collections::BTreeMap;

use bstr::ByteSlice;
use cmk_interp::{Feature, Interp, TargetId};
use cmk_values::json::{self, Json};
use cmk_values::{Set, Value, cat, path};

use super::document::{Document, members, texts};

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

fn language(name: &Value) -> Option<&'static str> {
    LANGUAGES.iter().find(|(known, _)| name.lower() == *known).map(|it| it.1)
}

fn only_for(language: Option<&str>, item: Value) -> Value {
    language.map_or(item.clone(), |name| cat!("$<$<COMPILE_LANGUAGE:", name, ">:", item, ">"))
}

/// Sets one target's properties, for one configuration or for all.
pub struct Writer<'a> {
    pub interp: &'a mut Interp,
    pub document: &'a Document,
    pub id: TargetId,
    pub configuration: Option<&'a Value>,
}

impl Writer<'_> {
    pub fn set(&mut self, property: impl Into<Value>, value: impl Into<Value>) {
        self.interp
            .change_target(self.id, property, |properties, name| properties.set(name, value));
    }

    /// Adds to a usage requirement.
    pub fn add(&mut self, property: &str, item: Value) {
        let item = self
            .configuration
            .map_or(item.clone(), |name| cat!("$<$<CONFIG:", name, ">:", item, ">"));
        self.interp.change_target(self.id, cat!("INTERFACE_", property), |properties, name| {
            properties.append(name, item)
        });
    }

    fn imported(&self, property: &str) -> Value {
        let suffix =
            self.configuration.map(|name| cmk_values::config::suffix(name)).unwrap_or_default();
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

    pub fn apply(&mut self, json: &Json) {
        if let Some(name) = self.configuration {
            self.add_configuration(name.upper());
        }
        for feature in texts(json.get("compile_features")).iter().map(Value::lower) {
            match (feature.strip_prefix(b"c++"), feature.strip_prefix(b"c")) {
                (Some(level @ [b'0'..=b'9', b'0'..=b'9']), _) => {
                    self.add("COMPILE_FEATURES", cat!("cxx_std_", level))
                }
                (_, Some(level @ [b'0'..=b'9', b'0'..=b'9'])) => {
                    self.add("COMPILE_FEATURES", cat!("c_std_", level))
                }
                _ if feature == "threads" => self.add("LINK_LIBRARIES", "Threads::Threads".into()),
                _ => {}
            }
        }
        if texts(json.get("link_features")).iter().any(|it| it.lower() == "thread") {
            self.add("LINK_LIBRARIES", "Threads::Threads".into());
        }
        self.add_definitions(json.get("definitions"));
        self.add_includes(json.get("includes"));
        for (attribute, property) in FILES {
            match json.get(attribute).filter(|it| **it != Json::Null).map(Json::as_text) {
                Some(Some(file)) => self.set(self.imported(property), self.path(file)),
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
        for (language, folders) in self.by_language(json) {
            for folder in texts(Some(folders)) {
                self.add("INCLUDE_DIRECTORIES", only_for(language, self.path(&folder)));
            }
        }
    }

    /// The members of an object whose names are languages; `None` stands for all of them.
    fn by_language<'j>(&mut self, json: Option<&'j Json>) -> Vec<(Option<&'static str>, &'j Json)> {
        let mut known = Vec::new();
        for (name, member) in members(json) {
            match language(name) {
                None if name != "*" => {
                    self.interp.warn(format!("`{name}` is not a language that CMake knows"))
                }
                language => known.push((language, member)),
            }
        }
        known
    }

    /// A definition for one language takes the place of that for all.
    fn add_definitions(&mut self, json: Option<&Json>) {
        let mut by_name = BTreeMap::<Value, Vec<(Option<&str>, Value)>>::new();
        for (language, definitions) in self.by_language(json) {
            for (name, value) in members(Some(definitions)) {
                let definition = match value {
                    Json::Null => name.clone(),
                    Json::String(text) => cat!(name, "=", text),
                    other => cat!(name, "=", json::render(other)),
                };
                by_name.entry(name.clone()).or_default().push((language, definition));
            }
        }
        for variants in by_name.into_values() {
            let own = variants.iter().filter_map(|it| it.0).collect::<Vec<_>>().join(",");
            for (language, definition) in variants {
                let guarded = match language {
                    None if !own.is_empty() => {
                        cat!("$<$<NOT:$<COMPILE_LANGUAGE:", own, ">>:", definition, ">")
                    }
                    _ => only_for(language, definition),
                };
                self.add("COMPILE_DEFINITIONS", guarded);
            }
        }
    }
}
