//! Export files in the Common Package Specification.

use std::collections::{BTreeMap, BTreeSet};

use bstr::ByteSlice;
use cmk_interp::find_event::PackageMode;
use cmk_interp::state::exports::PackageInfo;
use cmk_interp::{Feature, Interp, TargetId, TargetKind};
use cmk_values::json::{self, Json};
use cmk_values::{Set, Value, cat, path};

use super::PREFIX;
use super::description::{Description, Exported, Headers};
use crate::{Error, Result};

/// The members of a JSON object. Empty lists and objects are left out of it.
#[derive(Default)]
struct Object(BTreeMap<Value, Json>);

impl Object {
    fn text(&mut self, key: impl Into<Value>, text: impl Into<Value>) {
        self.0.insert(key.into(), Json::String(text.into()));
    }

    fn list(&mut self, key: &str, texts: impl IntoIterator<Item = Value>) {
        let items: Vec<_> = texts.into_iter().map(Json::String).collect();
        if !items.is_empty() {
            self.0.insert(key.into(), Json::Array(items));
        }
    }

    fn object(&mut self, key: impl Into<Value>, inner: Self) {
        if !inner.0.is_empty() {
            self.0.insert(key.into(), Json::Object(inner.0));
        }
    }

    fn around(self, key: impl Into<Value>) -> Self {
        let mut outer = Self::default();
        outer.object(key, self);
        outer
    }

    fn render(self) -> Value {
        cat!(json::render(&Json::Object(self.0)), "\n")
    }
}

struct Writer<'a> {
    interp: &'a Interp,
    info: &'a PackageInfo,
    description: &'a Description,
    /// The components that are used of each other package.
    requirements: BTreeMap<Value, BTreeSet<Value>>,
}

/// One file, with the configuration inside it.
pub fn for_build_tree(
    interp: &Interp,
    info: &PackageInfo,
    description: &Description,
) -> Result<Value> {
    let mut writer = Writer { interp, info, description, requirements: BTreeMap::new() };
    let mut components = Object::default();
    for target in &description.targets {
        let mut component = writer.component(target)?;
        component.object("configurations", writer.configured(target)?.around(config_name(interp)));
        components.object(writer.component_name(target), component);
    }
    Ok(writer.root(components)?.render())
}

/// The main file, and the one of the configuration if any component has a file; by name.
pub fn for_installation(
    interp: &Interp,
    info: &PackageInfo,
    description: &Description,
    file: &Value,
) -> Result<Vec<(Value, Value)>> {
    let mut writer = Writer { interp, info, description, requirements: BTreeMap::new() };
    let (mut components, mut configured) = (Object::default(), Object::default());
    for target in &description.targets {
        components.object(writer.component_name(target), writer.component(target)?);
        configured.object(writer.component_name(target), writer.configured(target)?);
    }
    let mut files = vec![(file.clone(), writer.root(components)?.render())];
    if !configured.0.is_empty() {
        let (mut root, config) = (configured.around("components"), config_name(interp));
        root.text("name", &info.name);
        root.text("configuration", &config);
        let stem = file.strip_suffix(b".cps").unwrap_or(file);
        files.push((cat!(stem, "@", config.lower(), ".cps"), root.render()));
    }
    Ok(files)
}

fn config_name(interp: &Interp) -> Value {
    Some(super::config(interp)).filter(|name| !name.is_empty()).unwrap_or("noconfig".into())
}

fn with_prefix(file: &Value) -> Value {
    file.replace(PREFIX, "@prefix@").into()
}

impl Writer<'_> {
    fn component_name(&self, target: &Exported) -> Value {
        target.name.slice(self.info.name.len() + "::".len()..)
    }

    fn root(&self, components: Object) -> Result<Object> {
        let (info, mut root) = (self.info, Object::default());
        root.0.insert("components".into(), Json::Object(components.0));
        root.text("name", &info.name);
        root.text("cps_version", self.interp.settings().dialect.cps_version());
        match info.place.starts_with(b"@prefix@") {
            true => root.text("cps_path", &info.place),
            false => root.text("prefix", self.interp.value("CMAKE_INSTALL_PREFIX")),
        }
        info.attributes.iter().for_each(|(key, value)| root.text(*key, value));
        root.list("configurations", info.default_configurations.clone());
        let defaults = info.default_targets.iter().map(|name| self.default_component(name));
        root.list("default_components", defaults.collect::<Result<Vec<_>>>()?);

        let mut requires = Object::default();
        for (package, components) in &self.requirements {
            requires.object(package, self.requirement(package, components));
        }
        root.object("requires", requires);
        Ok(root)
    }

    fn default_component(&self, name: &Value) -> Result<Value> {
        let mut all = self.description.targets.iter().map(|it| self.component_name(it));
        all.find(|component| component == name).ok_or_else(|| {
            Error::new(format!("{name} is in DEFAULT_TARGETS, but not in the export set"))
        })
    }

    fn requirement(&self, package: &Value, components: &BTreeSet<Value>) -> Object {
        let mut requirement = Object::default();
        requirement.list("components", components.iter().cloned());
        let mut calls = self.interp.state.packages.calls.iter();
        let has_config = |mode| matches!(mode, Some(PackageMode::Config | PackageMode::Cps));
        if let Some(call) = calls.find(|it| it.name == *package && it.found && has_config(it.mode))
        {
            call.version.iter().for_each(|version| requirement.text("version", version));
            requirement.list("hints", call.file.iter().map(|file| path::parent(file).into()));
        }
        requirement
    }

    /// The items of a usage requirement. CPS has no generator expressions.
    fn items(&self, target: &Exported, stem: &str) -> Result<Vec<Value>> {
        let list = target.properties.get(&cat!("INTERFACE_", stem)).map(with_prefix);
        let items = super::rewrite::items(&list.unwrap_or_default())?;
        let is_plain = |item: &Value| match stem {
            "LINK_LIBRARIES" => !self.link_kind(item).1.contains_str("$<"),
            _ => !item.contains_str("$<"),
        };
        match items.iter().find(|item| !is_plain(item)) {
            Some(item) => refuse!(
                "INTERFACE_{stem} of {} has {item}, and a CPS file cannot hold such an expression",
                self.interp.target(target.id).name
            ),
            None => Ok(items),
        }
    }

    /// The attribute that an item of a link list goes to if it is a target, and its name.
    fn link_kind(&self, item: &Value) -> (&'static str, Value) {
        let inside = |start: &str| item.strip_prefix(start.as_bytes())?.strip_suffix(b">");
        match (inside("$<LINK_ONLY:"), inside("$<COMPILE_ONLY:")) {
            (Some(name), _) => ("link_requires", name.into()),
            (_, Some(name)) if self.interp.has(Feature::CpsFullComponents) => {
                ("compile_requires", name.into())
            }
            _ => ("requires", item.clone()),
        }
    }

    fn component(&mut self, target: &Exported) -> Result<Object> {
        let (properties, mut component) =
            (self.interp.target(target.id).properties(), Object::default());
        let kind = match target.kind {
            TargetKind::Executable => "executable",
            TargetKind::StaticLibrary => "archive",
            TargetKind::SharedLibrary => "dylib",
            TargetKind::ModuleLibrary => "module",
            TargetKind::InterfaceLibrary if properties.is_on("SYMBOLIC") => "symbolic",
            TargetKind::InterfaceLibrary => "interface",
            _ => "unknown",
        };
        component.text("type", kind);
        properties.get("SPDX_LICENSE").inspect(|license| component.text("license", *license));

        let mut includes = Set::from_iter(self.items(target, "INCLUDE_DIRECTORIES")?);
        includes.extend(target.headers.iter().flat_map(|set| &set.folders).map(with_prefix));
        component.list("includes", includes);
        component.list("compile_flags", self.items(target, "COMPILE_OPTIONS")?);
        component.list("link_flags", self.items(target, "LINK_OPTIONS")?);
        component.list("link_directories", self.items(target, "LINK_DIRECTORIES")?);
        let features = self.items(target, "COMPILE_FEATURES")?;
        component
            .list("compile_features", BTreeSet::from_iter(features.iter().filter_map(standard)));
        component.object(
            "definitions",
            definitions(&self.items(target, "COMPILE_DEFINITIONS")?).around("*"),
        );
        if self.interp.has(Feature::CpsFileSets) && !target.headers.is_empty() {
            let sets = target.headers.iter().flat_map(file_sets).map(|set| Json::Object(set.0));
            component.0.insert("file_sets".into(), Json::Array(sets.collect()));
        }

        let mut links = BTreeMap::<&str, Vec<Value>>::new();
        for item in self.items(target, "LINK_LIBRARIES")? {
            let (attribute, name) = self.link_kind(&item);
            match self.description.named.get(&name) {
                Some(&id) => {
                    links.entry(attribute).or_default().push(self.refer(target, id, &name)?)
                }
                None => links.entry("link_libraries").or_default().push(name),
            }
        }
        links.into_iter().for_each(|(attribute, items)| component.list(attribute, items));
        Ok(component)
    }

    /// What a component has in the configuration.
    fn configured(&mut self, target: &Exported) -> Result<Object> {
        let mut attributes = Object::default();
        for (attribute, property) in
            [("location", "IMPORTED_LOCATION"), ("link_location", "IMPORTED_IMPLIB")]
        {
            target
                .per_config
                .get(property)
                .inspect(|it| attributes.text(attribute, with_prefix(it)));
        }
        let items = |property| target.per_config.get(property).into_iter().flat_map(Value::items);
        let language = |name: Value| if name == "CXX" { "cpp".into() } else { name.lower() };
        attributes.list("link_languages", items("IMPORTED_LINK_INTERFACE_LANGUAGES").map(language));
        if self.interp.has(Feature::CpsFullComponents) {
            let mut loaded = Vec::new();
            for name in items("IMPORTED_LINK_DEPENDENT_LIBRARIES") {
                if let Some(&id) = self.description.named.get(&name) {
                    loaded.push(self.refer(target, id, &name)?);
                }
            }
            attributes.list("dyld_requires", loaded);
        }
        Ok(attributes)
    }

    /// `package:component`, or `:component` in this package. Notes what is required of another.
    fn refer(&mut self, user: &Exported, id: TargetId, name: &Value) -> Result<Value> {
        let (user, target) = (&self.interp.target(user.id).name, self.interp.target(id));
        let parts = name.split_once_str("::");
        if target.is_imported() {
            let stated = target.properties().get("EXPORT_FIND_PACKAGE_NAME");
            let Some(origin) = stated.or(self.interp.state.project.exports.packages.get(&id))
            else {
                refuse!("{user} needs the imported target {name}, which no package has made");
            };
            if parts.is_none_or(|(package, _)| *package != **origin) {
                refuse!(
                    "{user} needs {name} of the package {origin}, which CPS can name only if it starts with {origin}::"
                );
            }
        }
        let Some((package, component)) = parts else {
            refuse!(
                "{user} needs {name}, which CPS can name only if it is exported with a NAMESPACE that ends in ::"
            );
        };
        if *package == *self.info.name {
            return Ok(cat!(":", component));
        }
        self.requirements.entry(package.into()).or_default().insert(component.into());
        Ok(cat!(package, ":", component))
    }
}

/// CPS knows whole standards, and no single features.
fn standard(feature: &Value) -> Option<Value> {
    match feature.split_once_str("_std_")? {
        (b"c", level) => Some(cat!("c", level)),
        (b"cxx", level) => Some(cat!("c++", level)),
        _ => None,
    }
}

fn definitions(items: &[Value]) -> Object {
    let member = |item: &Value| match item.split_once_str("=") {
        Some((name, value)) => (name.into(), Json::String(value.into())),
        None => (item.clone(), Json::Null),
    };
    Object(items.iter().map(member).collect())
}

/// One for each base folder.
fn file_sets(headers: &Headers) -> impl Iterator<Item = Object> {
    headers.folders.iter().map(|folder| {
        let (mut set, mut extension) = (Object::default(), Object::default());
        extension.text("name@v1", &headers.name);
        set.object("extensions", extension.around("cmake"));
        set.text("type", "includes");
        set.text("root", with_prefix(folder));
        let files = headers.files.iter().filter_map(|file| path::strip_folder(file, folder));
        set.list("files", files.map(Value::from));
        set
    })
}
