//! The properties of an exported target that hold for every configuration.

use std::collections::BTreeMap;

use bstr::ByteSlice;
use cmk_interp::{Interp, Target, TargetId, TargetKind};
use cmk_values::{Value, cat, list, path};

use super::description::Exporter;
use super::rewrite::{choose_interface, items, under_prefix};
use super::{Member, PREFIX};
use crate::evaluator::Node;
use crate::graph::Purpose;
use crate::{Error, Result};

/// Each is exported with `INTERFACE_` before it.
const PLAIN: &str = "AUTOMOC_MACRO_NAMES AUTOUIC_OPTIONS COMPILE_DEFINITIONS COMPILE_FEATURES \
    COMPILE_OPTIONS LINK_OPTIONS POSITION_INDEPENDENT_CODE PRECOMPILE_HEADERS SYSTEM_INCLUDE_DIRECTORIES";
const PATHS: &str = "INCLUDE_DIRECTORIES LINK_DEPENDS LINK_DIRECTORIES SOURCES";
const LINKS: &str = "LINK_LIBRARIES LINK_LIBRARIES_DIRECT LINK_LIBRARIES_DIRECT_EXCLUDE";
/// Lists of properties: each list is exported, and so is the interface of what it names.
const NAMING: &str = "COMPATIBLE_INTERFACE_BOOL COMPATIBLE_INTERFACE_NUMBER_MAX \
    COMPATIBLE_INTERFACE_NUMBER_MIN COMPATIBLE_INTERFACE_STRING TRANSITIVE_COMPILE_PROPERTIES \
    TRANSITIVE_LINK_PROPERTIES";

/// Whether any target lists properties that pass along links.
pub fn has_named_properties(interp: &Interp) -> bool {
    let mut all = interp.target_ids().map(|id| interp.target(id).properties());
    all.any(|properties| NAMING.split(' ').any(|list| properties.get(list).is_some()))
}

impl Exporter<'_> {
    pub fn interface(&mut self, member: &Member) -> Result<BTreeMap<Value, Value>> {
        let (id, target) = (member.target, self.interp.target(member.target));
        let mut properties = BTreeMap::new();
        // Nothing can link a program, unless it exports symbols for plug-ins.
        let is_linkable =
            target.kind != TargetKind::Executable || target.properties().is_on("ENABLE_EXPORTS");
        for (group, stem) in [PLAIN, PATHS]
            .into_iter()
            .chain(is_linkable.then_some(LINKS))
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
        let fault = if !path::is_absolute(path) {
            "is a relative path"
        } else if leads_into(&settings.binary_dir) {
            "is in the build tree"
        } else if leads_into(&settings.source_dir) {
            "is in the source tree"
        } else {
            return Ok(());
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

    pub fn extra_properties(&mut self, id: TargetId) -> Result<Vec<(Value, Value)>> {
        let target = self.interp.target(id);
        let stored = target.properties();
        let mut names: Vec<Value> =
            ["DEPRECATION", "IMPORTED_NO_SYSTEM", "SPDX_LICENSE"].map(Value::from).into();
        names.extend(NAMING.split(' ').map(Value::from));
        // A dependency that cannot be resolved is for a consumer, or for the package's check, to report.
        let linked = match self.has_named_properties {
            true => {
                self.evaluator.dependencies(Node::Target(id), Purpose::Link).unwrap_or_default()
            }
            false => Default::default(),
        };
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
}
