//! `include` and `include_guard`.

use crate::state::Occasion;
use cmk_values::{Value, cat, path};

use crate::{Include, Interp, Outcome, Policy, Stop};

impl Interp {
    /// As [`Self::find_module`] for `<name>.cmake`, but minding the policies that withdraw
    /// standard modules: under NEW such a module is not there, and if unset it warns.
    pub fn find_available_module(&mut self, name: &[u8]) -> Option<Value> {
        let file = self.find_module(&cat!(name, ".cmake"))?;
        let is_standard = path::is_inside(&file, &self.settings().cmake_root);
        if let Some(policy) = Policy::withdrawing(name).filter(|_| is_standard) {
            let name = Value::from(name);
            if self.is_new(policy) {
                return None;
            }
            self.warn_if_unset(policy, format!("The module {name} is still there."));
        }
        Some(file)
    }

    pub fn is_unwinding(&self) -> bool {
        self.state.packages.is_unwinding
    }
}

keywords! {
    struct Options {
        optional: bool = "OPTIONAL",
        result: Option<Value> = "RESULT_VARIABLE",
        no_policy_scope: bool = "NO_POLICY_SCOPE",
        no_diagnostic_scope: bool = "NO_DIAGNOSTIC_SCOPE",
    }
}

pub fn include(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (Some((name, words)), ..=5) = (arguments.split_first(), arguments.len()) else {
        bail!("include() takes one file or module, and options");
    };
    if interp.is_unwinding() {
        bail!("include() is not allowed while a failed find_package(UNWIND_INCLUDE) unwinds");
    }
    let (options, rest) = Options::parse(words);
    if words.len() - usize::from(options.no_diagnostic_scope) > 3 {
        bail!("include() takes one file or module, and options");
    }
    rest.refuse_missing()?;
    // A stray word right after the file has always been ignored.
    if words.len() > 1 && rest.unknown.iter().any(|word| *word != words[0]) {
        rest.refuse_unknown()?;
    }
    if name.is_empty() {
        interp.warn_author("include() is given an empty name, and does nothing");
        return Ok(());
    }
    let module = if path::is_absolute(name) { None } else { interp.find_available_module(name) };
    let file = path::collapse(interp.source_dir(), module.as_ref().unwrap_or(name));
    let is_standard = module.is_some() && path::is_inside(&file, &interp.settings().cmake_root)
        || interp.known_standard_module(&file).is_some();
    let scope =
        if options.no_policy_scope { Include::NoPolicyScope } else { Include::WithPolicyScope };
    let actions = interp.policies().actions;
    let outcome = match !options.optional || is_standard || interp.host().is_file(&file) {
        true => match interp.include(&file, scope) {
            Err(Stop::Error(_)) if options.optional => Ok("NOTFOUND".into()),
            Err(Stop::Error(_)) if !interp.host().is_file(&file) => {
                Err(missing(interp, name, &file))
            }
            outcome => {
                let (for_policies, for_actions) =
                    (!options.no_policy_scope, !options.no_diagnostic_scope);
                interp.end_scope_of_actions(
                    actions,
                    for_policies && outcome.is_ok(),
                    for_actions && outcome.is_ok(),
                );
                outcome.map(|()| file)
            }
        },
        false => Ok("NOTFOUND".into()),
    };
    if let Some(result) = &options.result {
        interp.set(result, outcome.as_ref().cloned().unwrap_or("NOTFOUND".into()));
    }
    outcome?;
    if interp.is_unwinding() { Err(Stop::Return(Vec::new())) } else { Ok(()) }
}

fn missing(interp: &Interp, name: &Value, file: &Value) -> Stop {
    if interp.host().is_folder(file) {
        return Stop::error(format!("{file} is a folder, and only files can be included"));
    }
    if name.contains(&b'/') || name.contains(&b'.') {
        return Stop::error(format!("there is no file {file} to include"));
    }
    if interp.settings().embedded_modules {
        return Stop::error(format!("the module {name} is not in CMAKE_MODULE_PATH, nor embedded in cmk-eval"))
            .with_help("if it is one of CMake's own, install CMake or name the folder that holds its Modules with --cmake-root");
    }
    Stop::error(format!("the module {name} is not in CMAKE_MODULE_PATH, nor one of CMake's own"))
}

pub fn include_guard(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let file = interp.value("CMAKE_CURRENT_LIST_FILE");
    let seen = match arguments {
        [] => {
            let name = cat!("__INCGUARD_", file);
            let seen = interp.get(&name).is_some();
            interp.set(name, "TRUE");
            seen
        }
        [scope] if *scope == "GLOBAL" => !interp.state.first_time(Occasion::Guard(None, file)),
        [scope] if *scope == "DIRECTORY" => {
            let here = interp.directory_id();
            let around: Vec<_> =
                std::iter::successors(Some(here), |&id| interp.directory(id).parent).collect();

            around
                .into_iter()
                .any(|id| interp.state.has_seen(&Occasion::Guard(Some(id), file.clone())))
                || !interp.state.first_time(Occasion::Guard(Some(here), file))
        }
        _ => bail!("include_guard() takes DIRECTORY, GLOBAL or nothing"),
    };
    if seen { Err(Stop::Return(Vec::new())) } else { Ok(()) }
}
