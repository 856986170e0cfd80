//! The variables that switch on experimental forms of `export` and `install`.

use cmk_interp::{Interp, Outcome, Stop};
use cmk_values::{Set, cat};

/// An experimental feature: the end of its variable's name, and the value that lets it in.
pub struct Gate(&'static str, &'static str);

pub const PACKAGE_DEPENDENCIES: Gate =
    Gate("EXPORT_PACKAGE_DEPENDENCIES", "1942b4fa-b2c5-4546-9385-83f254070067");
pub const PACKAGE_INFO: Gate = Gate("EXPORT_PACKAGE_INFO", "b80be207-778e-46ba-8080-b23bba22639e");

#[derive(Default)]
struct PassedGates(Set<&'static str>);

/// Warns the first time that a gate is passed.
pub fn pass_gate(interp: &mut Interp, &Gate(name, key): &Gate) -> Outcome {
    if interp.value(cat!("CMAKE_EXPERIMENTAL_", name)) != key {
        return Err(Stop::error(format!("{name} is experimental, and is not switched on"))
            .with_help(format!("for CMake 4.2, set(CMAKE_EXPERIMENTAL_{name} {key})")));
    }
    if interp.state_mut::<PassedGates>().0.insert(name) {
        interp.warn_author(format!("{name} is experimental in CMake, and may change"));
    }
    Ok(())
}
