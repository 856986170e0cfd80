//! What an export file must say, before it is put into words.

use std::collections::BTreeMap;

use bstr::ByteSlice;
use cmk_interp::{Interp, Target, TargetId, TargetKind};
use cmk_values::{Map, Set, Value, cat, list, path};

use super::rewrite::{choose_interface, items, under_prefix};
use super::{Export, Exports, Member, PREFIX, file_set};
use crate::artifact::{self, Artifact};
use crate::evaluator::{Evaluator, Node};
use crate::graph::{Link, Purpose};
use crate::install::objects_folder;
use crate::{Error, Result, Setting, evaluate};

/// Each is exported with `INTERFACE_` before it.
const PLAIN: &str = "AUTOMOC_MACRO_NAMES AUTOUIC_OPTIONS COMPILE_DEFINITIONS COMPILE_FEATURES \
    COMPILE_OPTIONS LINK_OPTIONS POSITION_INDEPENDENT_CODE PRECOMPILE_HEADERS SYSTEM_INCLUDE_DIRECTORIES";
const PATHS: &str = "INCLUDE_DIRECTORIES LINK_DEPENDS LINK_DIRECTORIES SOURCES";
const LINKS: &str = "LINK_LIBRARIES LINK_LIBRARIES_DIRECT LINK_LIBRARIES_DIRECT_EXCLUDE";
/// Lists of properties: each list is exported, and so is the interface of what it names.
const NAMING: &str = "COMPATIBLE_INTERFACE_BOOL COMPATIBLE_INTERFACE_NUMBER_MAX \
    COMPATIBLE_INTERFACE_NUMBER_MIN COMPATIBLE_INTERFACE_STRING TRANSITIVE_COMPILE_PROPERTIES \
    TRANSITIVE_LINK_PROPERTIES";

pub struct Description {
    /// In upper case; `NOCONFIG` for none.
    pub config: Value,
    pub targets: Vec<Exported>,
    /// The arguments of each `find_dependency`.
    pub dependencies: Vec<Vec<Value>>,
    /// Targets of the same project that another export file must make.
    pub from_other_sets: Vec<Value>,
}

pub struct Exported {
    pub name: Value,
    pub kind: TargetKind,
    pub properties: BTreeMap<Value, Value>,
    pub headers: Vec<Headers>,
    /// `IMPORTED_LOCATION` and its kin, without the configuration in their names.
    pub per_config: BTreeMap<&'static str, Value>,
}

/// A file set.
pub struct Headers {
    pub name: Value,
    pub folders: Vec<Value>,
    pub files: Vec<Value>,
}

pub struct Exporter<'a> {
    pub interp: &'a Interp,
    pub export: &'a Export,
    /// The exports of the same kind, in which a dependency may be.
    pub others: Vec<&'a Export>,
    installed: bool,
    config: Value,
    evaluator: Evaluator<'a>,
    pub needed: Set<TargetId>,
    pub from_other_sets: Set<Value>,
}

impl<'a> Exporter<'a> {
    pub fn new(
        interp: &'a Interp,
        export: &'a Export,
        others: Vec<&'a Export>,
        installed: bool,
    ) -> Self {
        let config = super::config(interp);
        let evaluator = Evaluator::new(interp, &config, &Value::new());
        let (needed, from_other_sets) = Default::default();
        Self { interp, export, others, installed, config, evaluator, needed, from_other_sets }
    }

    pub fn describe(mut self) -> Result<Description> {
        if let (Some(name), None) = (&self.export.set, self.export.set(self.interp)) {
            refuse!(
                "there is no export set named {name}: no install(TARGETS ... EXPORT {name}) fills it"
            );
        }
        let (mut targets, mut seen) = (Vec::new(), Set::default());
        for member in self.export.members(self.interp) {
            if !seen.insert(member.target) {
                refuse!(
                    "{} is in this export more than once",
                    self.interp.target(member.target).name
                );
            }
            targets.push(self.target(&member)?);
        }
        Ok(Description {
            config: if self.config.is_empty() { "NOCONFIG".into() } else { self.config.upper() },
            targets,
            dependencies: if self.export.finds_dependencies {
                self.dependencies()
            } else {
                Vec::new()
            },
            from_other_sets: self.from_other_sets.into_iter().collect(),
        })
    }

    fn target(&mut self, member: &Member) -> Result<Exported> {
        let (id, target) = (member.target, self.interp.target(member.target));
        let mut properties = self.interface(member)?;
        properties.extend(self.extra_properties(id)?);
        // An object library whose files are not installed still has an interface to give.
        let is_bare = self.installed
            && target.kind == TargetKind::ObjectLibrary
            && member.destination.is_none();
        let kind = if is_bare { TargetKind::InterfaceLibrary } else { target.kind };
        Ok(Exported {
            name: self.name_of(id, id)?,
            kind,
            properties,
            headers: self.headers(member)?,
            per_config: if kind == TargetKind::InterfaceLibrary {
                BTreeMap::new()
            } else {
                self.per_config(member)?
            },
        })
    }

    fn interface(&mut self, member: &Member) -> Result<BTreeMap<Value, Value>> {
        let (id, target) = (member.target, self.interp.target(member.target));
        let mut properties = BTreeMap::new();
        for (group, stem) in [PLAIN, PATHS, LINKS]
            .into_iter()
            .flat_map(|it| it.split(' ').map(move |stem| (it, stem)))
        {
            let name = cat!("INTERFACE_", stem);
            let written = target.properties().get(&name);
            let mut value = choose_interface(
                &written.cloned().unwrap_or_default(),
                self.installed,
                group == PATHS,
            )?;
            if stem == "INCLUDE_DIRECTORIES" {
                self.more_includes(member)?.iter().for_each(|folder| value.push_item(folder));
            }
            let value = match group == LINKS {
                true => self.rename_in_link_list(id, &value)?,
                false => self.rename_in_expressions(id, target.directory, &value)?,
            };
            if group == PATHS && self.installed {
                items(&value)?.iter().try_for_each(|path| self.check_path(target, &name, path))?;
            }
            if !value.is_empty() || written.is_some_and(|it| it.is_empty()) {
                properties.insert(name, value);
            }
        }
        Ok(properties)
    }

    fn more_includes(&self, member: &Member) -> Result<Vec<Value>> {
        let target = self.interp.target(member.target);
        if self.installed {
            let written = choose_interface(&list::join(&member.includes), true, true)?;
            return Ok(items(&written)?.iter().map(under_prefix).collect());
        }
        let wanted = self.interp.get_in(target.directory, "CMAKE_INCLUDE_CURRENT_DIR_IN_INTERFACE");
        let directory = self.interp.directory(target.directory);
        let folders = [&directory.binary_dir, &directory.source_dir].map(Value::clone);
        Ok(if wanted.is_some_and(|it| cmk_values::truth::is_on(it)) {
            folders.into()
        } else {
            Vec::new()
        })
    }

    /// An installed interface must not lead back into the project's own folders.
    fn check_path(&self, target: &Target, property: &Value, path: &Value) -> Result<()> {
        if path.starts_with(b"$<") || path.starts_with(PREFIX.as_bytes()) {
            return Ok(());
        }
        let (settings, prefix) =
            (self.interp.settings(), self.interp.value("CMAKE_INSTALL_PREFIX"));
        let plain = path::collapse(b"/", path);
        let leads_into = |tree: &Value| {
            path::is_inside(&plain, tree)
                && !(path::is_inside(&plain, &prefix) && path::is_inside(&prefix, tree))
        };
        let fault = match () {
            () if !path::is_absolute(path) => "is a relative path",
            () if leads_into(&settings.binary_dir) => "is in the build tree",
            () if leads_into(&settings.source_dir) => "is in the source tree",
            () => return Ok(()),
        };
        let error = Error::new(format!(
            "{} is to be installed, but {path} in its {property} {fault}",
            target.name
        ));
        Err(error
            .with_help(
                "write $<BUILD_INTERFACE:...> around it, and give an $<INSTALL_INTERFACE:...> too",
            )
            .at_target(target))
    }

    fn extra_properties(&mut self, id: TargetId) -> Result<Vec<(Value, Value)>> {
        let target = self.interp.target(id);
        let stored = target.properties();
        let mut names: Vec<Value> =
            ["DEPRECATION", "IMPORTED_NO_SYSTEM", "SPDX_LICENSE"].map(Value::from).into();
        names.extend(NAMING.split(' ').map(Value::from));
        // A dependency that cannot be resolved is for a consumer, or for the package's check, to report.
        let linked =
            self.evaluator.dependencies(Node::Target(id), Purpose::Link).unwrap_or_default();
        for other in [id].into_iter().chain(linked).map(|it| self.interp.target(it).properties()) {
            let named = NAMING.split(' ').filter_map(|list| other.get(list)).flat_map(Value::items);
            names.extend(named.map(|name| cat!("INTERFACE_", name)));
        }
        for name in stored.get("EXPORT_PROPERTIES").into_iter().flat_map(Value::items) {
            if name.starts_with(b"IMPORTED_") || name.starts_with(b"INTERFACE_") {
                refuse!(
                    "{name} is in EXPORT_PROPERTIES of {}, which is not for CMake's own",
                    target.name
                );
            }
            if stored.get(&name).is_some_and(|value| value.contains_str("$<")) {
                refuse!(
                    "{name} of {} has a generator expression, so it cannot be exported",
                    target.name
                );
            }
            names.push(name);
        }
        let mut properties = Vec::new();
        for name in names {
            if let Some(value) = stored.get(&name) {
                let is_interface = name.starts_with(b"INTERFACE_");
                let value = if is_interface {
                    choose_interface(value, self.installed, false)?
                } else {
                    value.clone()
                };
                properties.push((name, value));
            }
        }
        if stored.is_on("EXPORT_NO_SYSTEM") {
            properties.push(("SYSTEM".into(), "0".into()));
        }
        if target.kind == TargetKind::Executable && stored.is_on("ENABLE_EXPORTS") {
            properties.push(("ENABLE_EXPORTS".into(), "1".into()));
        }
        Ok(properties)
    }

    fn destination(&self, target: &Target, written: &Value) -> Result<Value> {
        let folder = evaluate(self.interp, written, &Setting::new(target.directory, &self.config))?;
        Ok(under_prefix(&folder))
    }

    fn headers(&self, member: &Member) -> Result<Vec<Headers>> {
        let target = self.interp.target(member.target);
        let names =
            target.properties().get("INTERFACE_HEADER_SETS").into_iter().flat_map(Value::items);
        let describe = |name: Value| {
            let set = file_set::read(self.interp, member.target, "HEADER", &name, &self.config)?;
            if !self.installed {
                return Ok(Headers {
                    name,
                    folders: set.folders,
                    files: set.files.into_iter().map(|it| it.0).collect(),
                });
            }
            let Some(folder) = member.file_sets.get(&name) else {
                refuse!("{} is exported, but its file set {name} is not installed", target.name);
            };
            let folder = self.destination(target, folder)?;
            let files = set.files.iter().map(|it| path::join(&folder, &it.1)).collect();
            Ok(Headers { name, folders: vec![folder], files })
        };
        names.map(describe).collect()
    }

    fn per_config(&mut self, member: &Member) -> Result<BTreeMap<&'static str, Value>> {
        let (interp, id, target) = (self.interp, member.target, self.interp.target(member.target));
        let destination = member.destination.as_ref().filter(|_| self.installed);
        let folder = destination.map(|it| self.destination(target, it)).transpose()?;
        let mut properties = BTreeMap::new();
        if target.kind == TargetKind::ObjectLibrary {
            let built = artifact::objects_folder(interp, id);
            let place = |object: Value| match (&folder, path::strip_folder(&object, &built)) {
                (Some(folder), Some(name)) => {
                    cat!(folder, "/", objects_folder(&target.name, &self.config), "/", name)
                }
                _ => object,
            };
            let objects = artifact::objects(interp, id, &self.config)?;
            return Ok([("IMPORTED_OBJECTS", list::join(objects.into_iter().map(place)))].into());
        }
        let artifact = Artifact::of(interp, id, &self.config)?;
        properties.insert(
            "IMPORTED_LOCATION",
            path::join(folder.as_ref().unwrap_or(&artifact.folder), &artifact.name),
        );
        match (target.kind, artifact.soname) {
            (TargetKind::StaticLibrary, _) => {
                let languages = crate::features::languages_of(interp, id, &self.config);
                properties.insert("IMPORTED_LINK_INTERFACE_LANGUAGES", list::join(languages));
                let multiplicity = target.properties().get("LINK_INTERFACE_MULTIPLICITY").cloned();
                properties.insert(
                    "IMPORTED_LINK_INTERFACE_MULTIPLICITY",
                    multiplicity.unwrap_or_default(),
                );
            }
            (TargetKind::Executable, _) => {}
            (_, Some(soname)) => drop(properties.insert("IMPORTED_SONAME", soname)),
            (_, None) => drop(properties.insert("IMPORTED_NO_SONAME", "TRUE".into())),
        }
        if target.kind == TargetKind::SharedLibrary {
            properties
                .insert("IMPORTED_LINK_DEPENDENT_LIBRARIES", self.private_shared_libraries(id)?);
        }
        properties.retain(|_, value| !value.is_empty());
        Ok(properties)
    }

    fn private_shared_libraries(&mut self, id: TargetId) -> Result<Value> {
        let node = Node::Target(id);
        let public = self.evaluator.link_interface(node, id, Purpose::Link)?;
        let mut private: Set<_> = self
            .evaluator
            .direct_links(node, Purpose::Link)?
            .iter()
            .filter_map(Link::target)
            .collect();
        private.retain(|&it| {
            self.interp.target(it).kind == TargetKind::SharedLibrary
                && !public.iter().any(|link| link.target() == Some(it))
        });
        Ok(list::join(
            private.into_iter().map(|it| self.name_of(id, it)).collect::<Result<Vec<_>>>()?,
        ))
    }

    /// Those that `export(SETUP)` names, then the packages of the targets that are needed.
    fn dependencies(&self) -> Vec<Vec<Value>> {
        let packages = self.interp.state::<Exports>().map(|all| &all.packages);
        let package_of = |&id: &TargetId| {
            let named = self.interp.target(id).properties().get("EXPORT_FIND_PACKAGE_NAME");
            named.or_else(|| packages?.get(&id)).filter(|_| !self.export.has(self.interp, id))
        };
        let needed: Set<_> = self.needed.iter().filter_map(package_of).collect();
        let mut all: Map<_, _> =
            self.export.set(self.interp).map(|it| it.dependencies.clone()).unwrap_or_default();
        for &name in &needed {
            all.entry(name.clone()).or_default();
        }
        all.retain(|name, it| it.enabled.unwrap_or(needed.contains(name)));
        all.into_iter().map(|(name, it)| [vec![name], it.arguments].concat()).collect()
    }
}
