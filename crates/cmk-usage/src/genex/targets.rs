//! The `$<TARGET_...>` expressions.

use cmk_interp::{Policy, TargetId, TargetKind};
use cmk_values::{Set, Value, cat, list, path, truth};

use super::{digit, wrong_count};
use crate::Result;
use crate::artifact::{Artifact, has_dlls, objects_folder, objects_nested};
use crate::compatible::Agreement;
use crate::evaluator::{Context, Evaluator, Node};
use crate::graph::Purpose;
use crate::imported::Imported;
use crate::property::{alias_property, location_config};

impl Evaluator<'_> {
    /// A name may be known only where the target that is being built was made.
    fn look_up(&self, name: &Value, context: Context) -> Option<TargetId> {
        let of_head = || self.interp.find_target_from(self.directory(context.head?), name);
        self.interp.find_target_from(context.directory, name).or_else(of_head)
    }

    pub(super) fn named_target(&self, name: &Value, context: Context) -> Result<TargetId> {
        match self.look_up(name, context) {
            Some(id) => Ok(id),
            None => refuse!("a generator expression names `{name}`, and there is no such target"),
        }
    }

    pub(super) fn about_target(
        &mut self,
        name: &str,
        arguments: &[Value],
        context: Context,
    ) -> Result<Option<Value>> {
        let head = || match context.head {
            Some(head) => Ok(head),
            None => refuse!("$<{name}> needs a target to ask about here"),
        };
        Ok(Some(match (&name["TARGET_".len()..], arguments) {
            ("EXISTS" | "NAME_IF_EXISTS", [target]) if target.is_empty() => {
                refuse!("$<{name}> is given an empty name")
            }
            ("EXISTS", [target]) => digit(self.look_up(target, context).is_some()),
            ("NAME_IF_EXISTS", [target]) => {
                self.look_up(target, context).map(|_| target.clone()).unwrap_or_default()
            }
            ("POLICY", [policy]) => match Policy::parse(policy) {
                Some(policy) => digit(self.policies(head()?).is_new(policy)),
                None => refuse!("{policy} is not a policy"),
            },
            ("PROPERTY", [property]) => self.property(head()?, property, context)?,
            ("PROPERTY", [target, property]) => {
                let id = self.named_target(target, context)?;
                match property.word() {
                    "ALIASED_TARGET" | "ALIAS_GLOBAL" => {
                        alias_property(self.interp, target, id, property).unwrap_or_default()
                    }
                    _ => self.property(Node::Target(id), property, context)?,
                }
            }
            ("OBJECTS", [target]) => {
                let id = self.named_target(target, context)?;
                if matches!(
                    self.kind(Node::Target(id)),
                    TargetKind::InterfaceLibrary | TargetKind::Utility
                ) {
                    refuse!("{target} compiles nothing, so it has no objects");
                }
                list::join(objects_nested(self.interp, id, &self.config, self.effort.clone())?)
            }
            ("INTERMEDIATE_DIR", [target]) => {
                objects_folder(self.interp, self.named_target(target, context)?, &self.config)
            }
            ("RUNTIME_DLLS", [target]) => {
                let dlls = self.runtime_dlls(self.named_target(target, context)?)?;
                list::join(dlls.iter().map(Artifact::path))
            }
            ("RUNTIME_DLL_DIRS", [target]) => {
                let dlls = self.runtime_dlls(self.named_target(target, context)?)?;
                list::join(dlls.into_iter().map(|dll| dll.folder).collect::<Set<_>>())
            }
            ("EXISTS" | "NAME_IF_EXISTS" | "POLICY" | "PROPERTY" | "OBJECTS", _) | (_, []) => {
                return wrong_count(name);
            }
            (what, [target, options @ ..]) => return self.file(what, target, options, context),
        }))
    }

    /// The DLLs that a target loads, directly or through others.
    fn runtime_dlls(&mut self, id: TargetId) -> Result<Vec<Artifact>> {
        let mut dlls = Vec::new();
        if !has_dlls(self.interp, self.interp.target(id)) {
            return Ok(dlls);
        }
        let mut all = self.dependencies(Node::Target(id), Purpose::Link)?;
        let mut next = 0;
        while let Some(&other) = all.get_index(next) {
            next += 1;
            let target = self.interp.target(other);
            if target.kind != TargetKind::SharedLibrary || other == id {
                continue;
            }
            let selected = Imported::select(target, &self.config);
            let stated = |name| selected.as_ref().and_then(|it| it.get(name));
            if !target.is_imported() || stated("IMPORTED_LOCATION").is_some() {
                dlls.push(Artifact::nested(self.interp, other, &self.config, self.effort.clone())?);
            }
            let loaded =
                stated("IMPORTED_LINK_DEPENDENT_LIBRARIES").into_iter().flat_map(Value::items);
            all.extend(loaded.filter_map(|it| self.interp.find_target_from(target.directory, &it)));
            all.extend(self.dependencies(Node::Target(other), Purpose::Link)?);
        }
        Ok(dlls)
    }

    fn property(&mut self, node: Node, name: &Value, context: Context) -> Result<Value> {
        if name.is_empty() {
            refuse!("$<TARGET_PROPERTY> is given no property");
        }
        let stem = name.share(name.strip_prefix(b"INTERFACE_").unwrap_or(name));
        let head = context.head.unwrap_or(node);
        if location_config(self.kind(node), name).is_some() && !self.is_on(node, "IMPORTED") {
            refuse!("{name} cannot be read from {}; use $<TARGET_FILE>", self.name(node));
        }
        if name == "LINKER_LANGUAGE" && node == head {
            return Ok(self.raw(node, name).unwrap_or_else(|| self.language.clone()));
        }
        // While libraries are being listed, nothing that depends on the list can be asked.
        if context.links.is_some() {
            return Ok(self.raw(node, name).unwrap_or_default());
        }
        let policies = &self.interp.directory(context.directory).policies;
        let purpose = match stem == "LINK_LIBRARIES" {
            true => policies.is_new(Policy::LINK_LIBRARIES_IS_TRANSITIVE).then_some(Purpose::Link),
            false => self.transitive_purpose(
                node,
                &stem,
                policies.is_new(Policy::TARGET_PROPERTY_PASSES_PRIVATE_LINKS),
            )?,
        };
        let entries = match (purpose, node) {
            (Some(purpose), _) if stem == "LINK_LIBRARIES" => {
                return self.all_links(node, name, purpose);
            }
            (Some(purpose), Node::Target(id)) if stem != *name => {
                self.interface(head, id, &stem, purpose)?
            }
            (Some(_), _) if stem == *name => self.requirement(node, name.word())?,
            _ => return self.plain_property(node, name),
        };
        Ok(list::join(entries.into_iter().map(|(_, item)| item)))
    }

    fn all_links(&mut self, node: Node, name: &Value, purpose: Purpose) -> Result<Value> {
        let mut lists = vec![(node, name.clone())];
        let others = match node {
            Node::Target(id) if *name != "LINK_LIBRARIES" => {
                self.reachable(Node::Consumer, vec![id], purpose)?
            }
            _ => self.dependencies(node, purpose)?,
        };
        let others = others.into_iter().map(Node::Target).filter(|&other| other != node);
        lists.extend(others.map(|other| (other, "INTERFACE_LINK_LIBRARIES".into())));
        let mut items = Vec::new();
        for (owner, property) in lists {
            let context = Context { links: Some(purpose), ..self.context(node, owner) };
            let text = self.expand(&self.raw(owner, property).unwrap_or_default(), context)?;
            items.extend(text.items().filter(|item| !item.starts_with(b"::@")));
        }
        Ok(list::join(items))
    }

    /// As it was set, unless the target's dependencies have a say in it.
    fn plain_property(&mut self, node: Node, name: &Value) -> Result<Value> {
        let is_built =
            !self.is_on(node, "IMPORTED") && self.kind(node) != TargetKind::InterfaceLibrary;
        let kind = if is_built { self.agreements(node)?.get(name).copied() } else { None };
        let Some(kind) = kind else { return Ok(self.raw(node, name).unwrap_or_default()) };
        let value = self.agreed(node, name, kind)?.unwrap_or_default();
        Ok(if kind == Agreement::Bool { digit(truth::is_on(&value)) } else { value })
    }

    /// The PDB file that the linker writes beside a program or DLL.
    fn debug_database(&self, id: TargetId, beside: Artifact) -> Result<Artifact> {
        let node = Node::Target(id);
        let language = crate::features::link_language(self.interp, id, &self.config);
        let support = cat!("CMAKE_", language.unwrap_or_default(), "_LINKER_SUPPORTS_PDB");
        if !truth::is_on(&self.variable(node, support)) {
            refuse!("the linker of {} writes no PDB file", self.name(node));
        }
        let stated = |name: &str| {
            self.raw(node, cat!(name, "_", self.config.upper())).or(self.raw(node, name))
        };
        let mut database = Artifact { suffix: ".pdb".into(), ..beside };
        if let Some(base) = stated("PDB_NAME") {
            (database.base, database.postfix) = (base, Value::new());
        }
        if let Some(folder) = stated("PDB_OUTPUT_DIRECTORY") {
            let binary_dir = &self.interp.directory(self.directory(node)).binary_dir;
            database.folder = path::collapse(binary_dir, &folder);
        }
        Ok(Artifact { name: database.plain_name(), ..database })
    }

    /// `FILE`, `LINKER_FILE_NAME`, `SONAME_FILE_DIR` and their kin.
    fn file(
        &self,
        what: &str,
        name: &Value,
        options: &[Value],
        context: Context,
    ) -> Result<Option<Value>> {
        let Some((which, part)) = what.split_once("FILE") else { return Ok(None) };
        let id = self.named_target(name, context)?;
        let target = self.interp.target(id);
        let mut artifact = Artifact::nested(self.interp, id, &self.config, self.effort.clone())?;
        let stub = artifact.import_library.take().map(|stub| *stub);
        match which {
            "" => {}
            "LINKER_"
                if target.kind == TargetKind::Executable
                    && !target.properties().is_on("ENABLE_EXPORTS") =>
            {
                refuse!("{name} is a program without ENABLE_EXPORTS, so nothing links it")
            }
            "LINKER_" | "IMPORT_" | "LINKER_IMPORT_" if stub.is_some() => {
                artifact = stub.unwrap_or_default();
            }
            "LINKER_LIBRARY_" if stub.is_some() && has_dlls(self.interp, target) => {
                return Ok(Some(Value::new()));
            }
            "LINKER_" | "LINKER_LIBRARY_" if target.is_imported() => {}
            "LINKER_" | "LINKER_LIBRARY_" => artifact.name = artifact.plain_name(),
            "SONAME_" if target.kind != TargetKind::SharedLibrary => {
                refuse!("{name} is not a shared library, so it has no soname")
            }
            "SONAME_" => artifact.name = artifact.soname.clone().unwrap_or_default(),
            "IMPORT_" | "LINKER_IMPORT_" | "SONAME_IMPORT_" => return Ok(Some(Value::new())),
            "PDB_" => artifact = self.debug_database(id, artifact)?,
            _ => return Ok(None),
        }
        let with_postfix = match options {
            [] => true,
            [option] if part == "_BASE_NAME" => *option != "POSTFIX:EXCLUDE",
            _ => return wrong_count(what),
        };
        Ok(Some(match part {
            "" => artifact.path(),
            "_NAME" => path::name(&artifact.name).into(),
            "_DIR" => artifact.folder,
            "_PREFIX" => artifact.prefix,
            "_SUFFIX" => artifact.suffix,
            "_BASE_NAME" if with_postfix => cat!(artifact.base, artifact.postfix),
            "_BASE_NAME" => artifact.base,
            _ => return Ok(None),
        }))
    }
}
