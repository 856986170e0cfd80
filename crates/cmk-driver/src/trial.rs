//! The project of a `try_compile`: a run of its own.

use std::rc::Rc;

use cmk_interp::{Console, Host, Interp, Settings};
use cmk_values::Value;

use crate::startup;

pub fn start(
    outer: &Interp,
    host: Rc<dyn Host>,
    source_dir: &Value,
    binary_dir: &Value,
    console: Rc<dyn Console>,
) -> Interp {
    let settings = Settings {
        source_dir: source_dir.clone(),
        binary_dir: binary_dir.clone(),
        in_try_compile: true,
        debug_find: Default::default(),
        ..outer.settings().clone()
    };
    let mut interp = Interp::new(settings, host, console);
    interp.inherit_environment(outer);
    outer.time_left().inspect(|&left| interp.set_timeout(left));
    interp.services = outer.services.clone();
    startup::register_commands(&mut interp);
    startup::common(&mut interp);
    startup::project(&mut interp, outer.cached("CMAKE_GENERATOR"));
    interp
}
