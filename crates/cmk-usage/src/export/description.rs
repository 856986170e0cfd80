//! What an export file must say, before it is put into words.

use std::collections::BTreeMap;

use cmk_interp::{Interp, TargetId, TargetKind};
use cmk_values::{Map, Set, Value};

use super::{Export, Member};
use crate::Result;
use crate::evaluator::Evaluator;

pub struct Description {
    /// In upper case; `NOCONFIG` for none.
    pub config: Value,
    pub targets: Vec<Exported>,
    /// The arguments of each `find_dependency`.
    pub dependencies: Vec<Vec<Value>>,
    /// Targets of the same project that another export file must make.
    pub from_other_sets: Vec<Value>,
    /// Every target that the file names, by that name.
    pub named: Map<Value, TargetId>,
}

pub struct Exported {
    pub id: TargetId,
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
    pub installed: bool,
    pub config: Value,
    pub evaluator: Evaluator<'a>,
    pub has_named_properties: bool,
    /// The targets that have been named so far, by the names that an importer knows.
    pub needed: Map<Value, TargetId>,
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
        let has_named_properties = super::interface::has_named_properties(interp);
        Self {
            interp,
            export,
            others,
            installed,
            config,
            evaluator,
            has_named_properties,
            needed,
            from_other_sets,
        }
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
            config: cmk_values::config::imported_name(&self.config),
            targets,
            dependencies: if self.export.finds_dependencies {
                self.dependencies()
            } else {
                Vec::new()
            },
            from_other_sets: self.from_other_sets.into_iter().collect(),
            named: self.needed,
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
            id,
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

    /// Those that `export(SETUP)` names, then the packages of the targets that are needed.
    fn dependencies(&self) -> Vec<Vec<Value>> {
        let packages = &self.interp.state.project.exports.packages;
        let package_of = |&id: &TargetId| {
            let named = self.interp.target(id).properties().get("EXPORT_FIND_PACKAGE_NAME");
            named.or_else(|| packages.get(&id)).filter(|_| !self.export.has(self.interp, id))
        };
        let needed: Set<_> = self.needed.values().filter_map(package_of).collect();
        let mut all: Map<_, _> =
            self.export.set(self.interp).map(|it| it.dependencies.clone()).unwrap_or_default();
        for &name in &needed {
            all.entry(name.clone()).or_default();
        }
        all.retain(|name, it| it.enabled.unwrap_or(needed.contains(name)));
        all.into_iter().map(|(name, it)| [vec![name], it.arguments].concat()).collect()
    }
}
