//! Where the files of an exported target are: its headers, and what a configuration builds.

use std::collections::BTreeMap;

use cmk_interp::{Target, TargetId, TargetKind};
use cmk_values::{Set, Value, cat, list, path};

use super::description::{Exporter, Headers};
use super::rewrite::under_prefix;
use super::{Member, file_set};
use crate::artifact::{self, Artifact};
use crate::evaluator::Node;
use crate::graph::{Link, Purpose};
use crate::install::objects_folder;
use crate::{Result, Setting, evaluate};

/// CMake exports this, empty, for modules and object libraries.
const RUNTIME: &str = "IMPORTED_COMMON_LANGUAGE_RUNTIME";

impl Exporter<'_> {
    fn destination(&self, target: &Target, written: &Value) -> Result<Value> {
        let folder = evaluate(self.interp, written, &Setting::new(target.directory, &self.config))?;
        Ok(under_prefix(&folder))
    }

    pub fn headers(&self, member: &Member) -> Result<Vec<Headers>> {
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

    pub fn per_config(&mut self, member: &Member) -> Result<BTreeMap<&'static str, Value>> {
        let (interp, id, target) = (self.interp, member.target, self.interp.target(member.target));
        let destination = member.destination.as_ref().filter(|_| self.installed);
        let folder = destination.map(|it| self.destination(target, it)).transpose()?;
        let mut properties = BTreeMap::new();
        if matches!(target.kind, TargetKind::ObjectLibrary | TargetKind::ModuleLibrary) {
            properties.insert(RUNTIME, Value::new());
        }
        if target.kind == TargetKind::ObjectLibrary {
            let built = artifact::objects_folder(interp, id, &self.config);
            let place = |object: Value| match (&folder, path::strip_folder(&object, &built)) {
                (Some(folder), Some(name)) => {
                    cat!(folder, "/", objects_folder(&target.name, &self.config), "/", name)
                }
                _ => object,
            };
            let objects = artifact::objects(interp, id, &self.config)?;
            properties.insert("IMPORTED_OBJECTS", list::join(objects.into_iter().map(place)));
            return Ok(properties);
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
        properties.retain(|&name, value| name == RUNTIME || !value.is_empty());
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
}
