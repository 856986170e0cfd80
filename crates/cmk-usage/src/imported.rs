//! Which of an imported target's configurations serves a consumer.

use cmk_interp::{Interp, Policy, Target, TargetId, TargetKind};
use cmk_values::{Value, cat, config, list};

/// One configuration of an imported target.
pub struct Imported<'a> {
    target: &'a Target,
    /// What its properties end in: `_RELEASE`, or nothing.
    pub suffix: Value,
}

impl<'a> Imported<'a> {
    /// Follows `MAP_IMPORTED_CONFIG_<CONFIG>`; without it, takes the configuration itself, then
    /// the unnamed one, then the first that is there.
    pub fn select(target: &'a Target, config: &[u8]) -> Option<Self> {
        let properties = target.properties();
        let wanted = config::imported_name(config);
        let listed =
            properties.get("IMPORTED_CONFIGURATIONS").map(Value::upper).unwrap_or_default();
        let is_interface = target.kind == TargetKind::InterfaceLibrary;
        let is_shared = target.kind == TargetKind::SharedLibrary;
        let names_suffice = (target.from_cps
            || target.policies.is_new(Policy::IMPORTED_CONFIGS_BY_NAME))
            && !listed.is_empty();
        let mapped =
            properties.get(cat!("MAP_IMPORTED_CONFIG_", wanted)).filter(|it| !it.is_empty());
        // An interface library needs no file, so it is left with the last name that was tried.
        let fallback = listed.items().last().filter(|_| mapped.is_none());
        let fallback = is_interface.then(|| config::suffix(&fallback.unwrap_or_default()));
        let candidates: Vec<Value> = match mapped {
            Some(mapped) => list::split(&mapped.upper()).collect(),
            None if names_suffice => [wanted].into_iter().chain(listed.items()).collect(),
            None => [wanted, Value::new()].into_iter().chain(listed.items()).collect(),
        };
        let found = candidates.into_iter().find_map(|name| {
            let suffix = config::suffix(&name);
            let has = |stem: &str| properties.get(cat!(stem, suffix)).is_some();
            let serves = match names_suffice && !name.is_empty() {
                true => list::position(&listed, &name).is_some(),
                false => has(main_property(target.kind)) || is_shared && has("IMPORTED_IMPLIB"),
            };
            serves.then_some(suffix)
        });
        Some(Self { target, suffix: found.or(fallback)? })
    }

    /// A property for this configuration, or else the one for all.
    pub fn get(&self, stem: &str) -> Option<&'a Value> {
        let properties = self.target.properties();
        properties.get(cat!(stem, self.suffix)).or_else(|| properties.get(stem))
    }

    /// Its file; or its objects, or the library name that an interface library stands for.
    pub fn artifact(&self) -> Option<&'a Value> {
        let stub = || {
            self.get("IMPORTED_IMPLIB").filter(|_| self.target.kind == TargetKind::SharedLibrary)
        };
        self.get(main_property(self.target.kind)).or_else(stub)
    }
}

fn main_property(kind: TargetKind) -> &'static str {
    match kind {
        TargetKind::InterfaceLibrary => "IMPORTED_LIBNAME",
        TargetKind::ObjectLibrary => "IMPORTED_OBJECTS",
        _ => "IMPORTED_LOCATION",
    }
}

/// The `LOCATION` property.
pub(crate) fn location(interp: &Interp, id: TargetId, config: &[u8]) -> Value {
    let target = interp.target(id);
    let file = Imported::select(target, config).and_then(|it| it.artifact().cloned());
    file.filter(|it| !it.is_empty()).unwrap_or_else(|| cat!(target.name, "-NOTFOUND"))
}
