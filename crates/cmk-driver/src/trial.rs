//! The project that `try_compile` is given: a run of its own, on the outer run's host.

use std::rc::Rc;

use cmk_interp::{CacheType, Interp, Settings, Silent};

use cmk_values::{Map, Value, path};

use crate::startup;

pub fn evaluate(
    outer: &Interp,
    source_dir: &Value,
    binary_dir: &Value,
    cache: &Map<Value, Value>,
) -> Interp {
    let (source_dir, binary_dir) = (source_dir.clone(), binary_dir.clone());
    let listfile = path::join(&source_dir, "CMakeLists.txt");
    let settings =
        Settings { source_dir, binary_dir, in_try_compile: true, ..outer.settings().clone() };
    let mut interp = Interp::new(settings, outer.host().clone(), Rc::new(Silent));
    interp.inherit_environment(outer);
    outer.time_left().inspect(|&left| interp.set_timeout(left));
    interp.services.user_cache = outer.services.user_cache.clone();
    startup::register_commands(&mut interp);
    startup::common(&mut interp);
    cache
        .iter()
        .for_each(|(name, value)| interp.store_cache(name, value, CacheType::Uninitialized, ""));
    startup::project(&mut interp, None);
    if let Err(stop) = interp.load(&listfile).and_then(|file| interp.run_project(&file)) {
        interp.reported(stop);
    }
    interp
}
