//! Targets: what they are, and where their names can be seen.

use cmk_values::{Map, Value};

use crate::{
    DirectoryId, Event, Interp, Origin, Place, Policies, Properties, TargetKind, Visibility,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TargetId(usize);

pub struct Target {
    pub name: Value,
    pub kind: TargetKind,
    pub directory: DirectoryId,
    pub origin: Origin,
    /// The call stack of the command that made it.
    pub places: Vec<Place>,
    /// The policies when it was made.
    pub policies: Policies,
    /// Whether a CPS file describes it: its configurations are then chosen by their names alone.
    pub from_cps: bool,
    visibility: Visibility,
    properties: Properties,
}

impl Target {
    pub fn visibility(&self) -> Visibility {
        self.visibility
    }

    pub fn is_imported(&self) -> bool {
        self.visibility != Visibility::Built
    }

    /// The stored properties; computed ones such as `TYPE` are not among them.
    pub fn properties(&self) -> &Properties {
        &self.properties
    }
}

#[derive(Default)]
pub struct Targets {
    all: Vec<Target>,
    /// Names that every directory sees: of targets, and of aliases.
    global: Map<Value, TargetId>,
}

impl Interp {
    pub fn target(&self, id: TargetId) -> &Target {
        &self.targets.all[id.0]
    }

    pub fn target_ids(&self) -> impl ExactSizeIterator<Item = TargetId> + use<> {
        (0..self.targets.all.len()).map(TargetId)
    }

    /// The target that a name or an alias means here. It is an alias if the target's name differs.
    pub fn find_target(&self, name: &[u8]) -> Option<TargetId> {
        self.find_target_from(self.directory_id(), name)
    }

    pub fn find_target_from(&self, directory: DirectoryId, name: &[u8]) -> Option<TargetId> {
        let (mut next, mut visible) = (Some(directory), usize::MAX);
        while let Some(directory) = next.map(|id| self.directory(id)) {
            match directory.local_targets.get_full(name) {
                Some((position, _, &id)) if position < visible => return Some(id),
                _ => (next, visible) = (directory.parent, directory.inherited_targets),
            }
        }
        self.find_global_target(name)
    }

    pub fn find_global_target(&self, name: &[u8]) -> Option<TargetId> {
        self.targets.global.get(name).copied()
    }

    /// Makes a target with no properties. The caller has checked that the name is free.
    pub fn add_target(
        &mut self,
        name: Value,
        kind: TargetKind,
        visibility: Visibility,
    ) -> TargetId {
        let id = TargetId(self.targets.all.len());
        self.targets.all.push(Target {
            name: name.clone(),
            kind,
            directory: self.directory_id(),
            origin: self.stack.origin(),
            places: self.stack.places(),
            policies: *self.policies(),
            from_cps: false,
            visibility,
            properties: Properties::default(),
        });
        self.current_directory_mut().targets.push(id);
        self.publish_name(name, id);
        self.emit(|it| Event::TargetCreated { name: &it.target(id).name, kind, visibility });
        id
    }

    pub fn mark_as_from_cps(&mut self, id: TargetId) {
        self.targets.all[id.0].from_cps = true;
    }

    /// An alias is seen as widely as its target is now.
    pub fn add_alias(&mut self, alias: Value, id: TargetId) {
        self.emit(|it| Event::TargetAlias { alias: &alias, target: &it.target(id).name });
        self.publish_name(alias, id);
    }

    /// Makes an imported target visible everywhere.
    pub fn promote_target(&mut self, id: TargetId) {
        let target = &mut self.targets.all[id.0];
        target.visibility = Visibility::ImportedGlobal;
        self.targets.global.insert(target.name.clone(), id);
        let (name, value) = (Value::literal("IMPORTED_GLOBAL"), Value::literal("TRUE"));
        self.emit(|it| Event::TargetProperty {
            target: &it.target(id).name,
            name: &name,
            value: Some(&value),
        });
    }

    fn publish_name(&mut self, name: Value, id: TargetId) {
        match self.target(id).visibility {
            Visibility::Imported => self.current_directory_mut().local_targets.insert(name, id),
            _ => self.targets.global.insert(name, id),
        };
    }

    /// The one way to change a target's property, so that observers hear of it. `change` gets the
    /// target's properties and `name`.
    pub fn change_target(
        &mut self,
        id: TargetId,
        name: impl Into<Value>,
        change: impl FnOnce(&mut Properties, &Value),
    ) {
        let name = name.into();
        change(&mut self.targets.all[id.0].properties, &name);
        let target = self.target(id);
        self.emit(|_| Event::TargetProperty {
            target: &target.name,
            name: &name,
            value: target.properties.get(&name),
        });
    }
}
