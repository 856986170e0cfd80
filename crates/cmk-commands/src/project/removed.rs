//! Commands that CMake 3.0 withdrew. Before 4.0 a policy can still allow each.

use cmk_interp::{CacheType, Interp, Outcome, Policy, bail};
use cmk_values::{Value, cat, path, truth};

fn allowed(interp: &mut Interp, policy: Policy, command: &str) -> Outcome {
    if interp.is_new(policy) {
        bail!("{command}() has been withdrawn from CMake; see policy {}", policy);
    }
    interp.warn_if_unset(policy, format!("{command}() is still allowed."));
    Ok(())
}

fn not_implemented(interp: &mut Interp, policy: Policy, command: &str) -> Outcome {
    allowed(interp, policy, command)?;
    bail!("{command}() is not implemented in cmk-eval")
}

pub fn subdir_depends(interp: &mut Interp, _: &[Value]) -> Outcome {
    allowed(interp, Policy::NO_SUBDIR_DEPENDS, "subdir_depends")
}

pub fn use_mangled_mesa(interp: &mut Interp, _: &[Value]) -> Outcome {
    not_implemented(interp, Policy::NO_USE_MANGLED_MESA, "use_mangled_mesa")
}

pub fn load_command(interp: &mut Interp, _: &[Value]) -> Outcome {
    not_implemented(interp, Policy::NO_LOAD_COMMAND, "load_command")
}

pub fn output_required_files(interp: &mut Interp, _: &[Value]) -> Outcome {
    not_implemented(interp, Policy::NO_OUTPUT_REQUIRED_FILES, "output_required_files")
}

pub fn export_library_dependencies(interp: &mut Interp, _: &[Value]) -> Outcome {
    not_implemented(interp, Policy::NO_EXPORT_LIBRARY_DEPENDENCIES, "export_library_dependencies")
}

pub fn utility_source(interp: &mut Interp, _: &[Value]) -> Outcome {
    not_implemented(interp, Policy::NO_UTILITY_SOURCE, "utility_source")
}

pub fn variable_requires(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    allowed(interp, Policy::NO_VARIABLE_REQUIRES, "variable_requires")?;
    let [test, result, _, ..] = arguments else {
        bail!(
            "variable_requires() takes a variable to test, one for the result, and those required"
        );
    };
    if !interp.is_on(test) {
        return Ok(());
    }
    let missing = arguments[2..].iter().find(|name| !interp.is_on(name));
    if interp.get(result).is_none_or(|value| missing.is_some() && truth::is_on(value)) {
        interp.set(result, if missing.is_none() { "ON" } else { "OFF" });
    }
    match missing {
        Some(name) => bail!("{test} is on, and requires {name}, which is not"),
        None => Ok(()),
    }
}

pub fn build_name(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    allowed(interp, Policy::NO_BUILD_NAME, "build_name")?;
    let Some(variable) = arguments.first() else { bail!("build_name() needs a variable") };
    let (system, compiler) = (interp.host().system(), interp.value("CMAKE_CXX_COMPILER"));
    let name = interp.get(variable).cloned();
    let name =
        name.unwrap_or_else(|| cat!(system.name, "-", system.release, "-", path::name(&compiler)));
    let safe: Vec<u8> =
        name.iter().map(|&it| if b"/()".contains(&it) { b'_' } else { it }).collect();
    interp.define_cache(variable, safe, CacheType::String, "The name of this build.", false);
    Ok(())
}
