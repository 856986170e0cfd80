//! The lists of compile features, which the module tree works out from a compiler's identity.

use cmk_interp::{Feature, Interp, Outcome};
use cmk_usage::features::Standards;
use cmk_values::{Value, cat};

use crate::enable::{load_if_present, variable};
use crate::probe::{Facts, memory};
use crate::saved::Saved;
use crate::store::{Key, Store};

pub fn record(interp: &mut Interp, language: &Value, facts: &Facts, saved: &mut Saved) -> Outcome {
    if interp.settings().embedded_modules {
        return Ok(());
    }
    let levels = Standards::of(language).map_or(&[][..], |standards| standards.levels);
    let names: Vec<_> = levels
        .iter()
        .chain(&[""])
        .map(|level| variable(&cat!(language, level), "COMPILE_FEATURES"))
        .collect();
    // Modules of the project's own, or lists that it has set, could change the outcome.
    let is_plain = interp.non_empty("CMAKE_MODULE_PATH").is_none()
        && names.iter().all(|name| interp.get(name).is_none());
    let store = if is_plain { Store::of(interp) } else { Store::default() };
    let key = key(interp, language, facts);
    let lists = match memory::recall(&**interp.host(), &store, key, &mut Default::default()) {
        Some(lists) => lists,
        None => {
            let module = ask_module_tree(interp, language)?;
            let lists =
                Facts(names.iter().map(|name| (name.clone(), interp.value(name))).collect());
            memory::keep(&**interp.host(), &store, key, &lists, &Vec::from_iter(module));
            lists
        }
    };
    let has_26 = interp.has(Feature::CompilerSupportModule);
    for (name, list) in lists.0.into_iter().filter(|(name, list)| {
        has_26 || !list.is_empty() || *name != "CMAKE_CXX26_COMPILE_FEATURES"
    }) {
        saved.set(interp, name, list);
    }
    if *language == "CXX" && has_26 {
        interp.set("CMAKE_CXX_COMPILER_IMPORT_STD", "");
    }
    Ok(())
}

fn key(interp: &Interp, language: &Value, facts: &Facts) -> Key {
    Key::of([
        cat!("features ", language),
        facts.get("COMPILER_ID"),
        facts.get("COMPILER_VERSION"),
        interp.settings().cmake_root.clone(),
        interp.settings().dialect.0.to_string().into(),
        interp.value("CMAKE_SYSTEM_NAME"),
    ])
}

/// Runs the tree's module, without its progress messages, and gives its path.
fn ask_module_tree(interp: &mut Interp, language: &Value) -> Outcome<Option<Value>> {
    let (module, function) = match interp.has(Feature::CompilerSupportModule) {
        true => ("CMakeDetermineCompilerSupport", "cmake_determine_compiler_support"),
        false => ("CMakeDetermineCompileFeatures", "cmake_determine_compile_features"),
    };
    if !interp.has_command(&function.into()) && !load_if_present(interp, module)? {
        return Ok(None);
    }
    let level = interp.get_normal("CMAKE_MESSAGE_LOG_LEVEL").cloned();
    interp.set("CMAKE_MESSAGE_LOG_LEVEL", "WARNING");
    let outcome = interp.call(&function.into(), std::slice::from_ref(language));
    interp.assign("CMAKE_MESSAGE_LOG_LEVEL", level);
    outcome.map(|()| interp.standard_module(&cat!(module, ".cmake")))
}
