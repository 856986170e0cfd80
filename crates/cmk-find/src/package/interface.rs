//! The variables that tell a package's files about the call, and putting them back afterwards.

use cmk_interp::find_event::FindEvent;
use cmk_interp::{Feature, Interp};
use cmk_values::{Map, Value, cat};

use super::Request;

/// Variables as they were before the call.
#[derive(Default)]
pub struct Interface(Map<Value, Option<Value>>);

impl Interface {
    pub fn set_for(interp: &mut Interp, request: &Request) -> Self {
        let flag = |on: bool| Value::number(u8::from(on));
        let mut all = vec![
            ("CMAKE_FIND_PACKAGE_NAME".into(), request.name.clone()),
            (request.variable("_FIND_COMPONENTS"), request.component_list()),
        ];
        // It makes the project's own calls required, not those of packages.
        all.extend(
            interp.has(Feature::FindRequired).then(|| ("CMAKE_FIND_REQUIRED".into(), Value::new())),
        );
        let components = request.components.iter();
        all.extend(
            components
                .map(|it| (cat!(request.name, "_FIND_REQUIRED_", it.name), flag(it.required))),
        );
        all.extend(request.quiet.then(|| (request.variable("_FIND_QUIETLY"), flag(true))));
        all.extend(
            request.required.as_ref().map(|_| (request.variable("_FIND_REQUIRED"), flag(true))),
        );
        all.extend(
            request
                .registry_view
                .clone()
                .map(|view| (request.variable("_FIND_REGISTRY_VIEW"), view)),
        );
        if let Some(version) = &request.version {
            all.extend(version.variables(&request.variable("_FIND_VERSION")));
            all.push((request.variable("_FIND_VERSION_EXACT"), flag(request.exact)));
        }
        let mut interface = Self::default();
        for (name, value) in all {
            interface.keep(interp, &name);
            interp.set(name, value);
        }
        interface
    }

    pub fn keep(&mut self, interp: &Interp, name: impl Into<Value>) {
        self.0.entry(name.into()).or_insert_with_key(|name| interp.get_normal(name).cloned());
    }

    pub fn restore(self, interp: &mut Interp) {
        for (name, value) in self.0 {
            if interp.get_normal(&name) != value.as_ref() {
                crate::tell(interp, FindEvent::Restoring);
                interp.assign(name, value);
            }
        }
    }
}
