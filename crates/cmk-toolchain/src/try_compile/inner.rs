//! The run of a trial project, inside the run that asks for it.

use std::cell::RefCell;
use std::rc::Rc;

use bstr::ByteSlice;
use cmk_interp::{
    CacheType, Console, Diagnostic, Host, Interp, Listfile, Outcome, Policy, Stream, fatal,
};
use cmk_values::{Map, Value, cat};

use super::arguments::{Form, Request};
use crate::system::info_dir;

/// A trial project may ask for trials of its own, to this depth.
const MOST_NESTED: u32 = 8;

/// The `CMAKE_` variables that describe the target platform to a trial project.
const PLATFORM_VARIABLES: [&str; 26] = [
    "APPLE_ARCH_SYSROOTS",
    "CUDA_ARCHITECTURES",
    "CUDA_RUNTIME_LIBRARY",
    "CXX_COMPILER_CLANG_SCAN_DEPS",
    "CXX_SCAN_FOR_MODULES",
    "ENABLE_EXPORTS",
    "EXECUTABLE_ENABLE_EXPORTS",
    "HIP_ARCHITECTURES",
    "HIP_PLATFORM",
    "HIP_RUNTIME_LIBRARY",
    "LINKER_TYPE",
    "LINK_SEARCH_END_STATIC",
    "LINK_SEARCH_START_STATIC",
    "MSVC_DEBUG_INFORMATION_FORMAT",
    "MSVC_RUNTIME_CHECKS",
    "MSVC_RUNTIME_LIBRARY",
    "OSX_ARCHITECTURES",
    "OSX_DEPLOYMENT_TARGET",
    "OSX_SYSROOT",
    "POSITION_INDEPENDENT_CODE",
    "SHARED_LIBRARY_ENABLE_EXPORTS",
    "SYSROOT",
    "SYSROOT_COMPILE",
    "SYSROOT_LINK",
    "WATCOM_RUNTIME_LIBRARY",
    "ISPC_INSTRUCTION_SETS",
];

fn platform_variables(outer: &Interp) -> Vec<Value> {
    let mut names: Vec<_> = PLATFORM_VARIABLES.iter().map(|name| cat!("CMAKE_", name)).collect();
    let mut suffixes = vec!["COMPILER_TARGET", "COMPILER_EXTERNAL_TOOLCHAIN"];
    if outer.is_new(Policy::PIE_GIVES_LINK_FLAGS) {
        suffixes.extend(["LINK_PIE_SUPPORTED", "LINK_NO_PIE_SUPPORTED"]);
    }
    for language in crate::enable::enabled_languages(outer) {
        names.extend(suffixes.iter().map(|suffix| cat!("CMAKE_", language, "_", suffix)));
    }
    names.extend(outer.items("CMAKE_TRY_COMPILE_PLATFORM_VARIABLES"));
    if outer.get("CMAKE_LINKER_TYPE").is_some() {
        let all = outer.variable_names_in(outer.directory_id()).into_iter();
        let cached = outer.unsorted_cache_entries().map(|(name, _)| name);
        names.extend(all.chain(cached).filter(|it| it.contains_str("_USING_LINKER_")).cloned());
    }
    names
}

/// What the trial project's cache starts with.
pub fn cache_entries(outer: &Interp, request: &Request) -> Map<Value, Value> {
    let mut entries = Map::default();
    let copy = |entries: &mut Map<_, _>, from: &[u8], to: &[u8]| {
        entries.extend(outer.get(from).map(|value| (Value::from(to), value.clone())));
    };
    for name in ["CMAKE_MAKE_PROGRAM", "CMAKE_MAXIMUM_RECURSION_DEPTH"] {
        copy(&mut entries, name.as_bytes(), name.as_bytes());
    }
    if !cmk_usage::property::is_multi_config(outer) {
        copy(&mut entries, b"CMAKE_TRY_COMPILE_CONFIGURATION", b"CMAKE_BUILD_TYPE");
    }
    entries.extend(request.settings.clone());

    let is_of_sources = matches!(request.form, Form::Sources);
    if (is_of_sources || outer.is_new(Policy::TRIAL_PROJECT_GETS_PLATFORM))
        && !outer.is_on("CMAKE_TRY_COMPILE_NO_PLATFORM_VARIABLES")
    {
        platform_variables(outer).iter().for_each(|name| copy(&mut entries, name, name));
        // From CMP0218 on only the cache entry counts, and reading the variable draws a warning.
        let name = "CMAKE_WARN_DEPRECATED";
        let has_policy = outer.knows_policy(Policy::NO_DEPRECATION_VARIABLES);
        let warns = if has_policy { outer.cached(name) } else { outer.get(name) };
        entries.extend(warns.map(|value| (name.into(), value.clone())));
        copy(&mut entries, b"CMAKE_TRY_COMPILE_OSX_ARCHITECTURES", b"CMAKE_OSX_ARCHITECTURES");
    }
    if !is_of_sources
        && outer.global_properties().is_on("PROPAGATE_TOP_LEVEL_INCLUDES_TO_TRY_COMPILE")
    {
        let name = b"CMAKE_PROJECT_TOP_LEVEL_INCLUDES";
        copy(&mut entries, name, name);
    }
    let is_quiet = outer.is_on("CMAKE_SUPPRESS_DEVELOPER_WARNINGS");
    let quiet = if is_quiet { "TRUE" } else { "FALSE" };
    entries.insert("CMAKE_SUPPRESS_DEVELOPER_WARNINGS".into(), quiet.into());
    entries
}

enum Said {
    Text(Value),
    Diagnostic(Diagnostic),
}

/// Keeps what CMake would show of a trial project: all but its progress messages.
#[derive(Default)]
struct Transcript(RefCell<Vec<Said>>);

impl Console for Transcript {
    fn print(&self, stream: Stream, text: &[u8]) {
        if stream == Stream::Error {
            self.0.borrow_mut().push(Said::Text(text.into()));
        }
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) {
        self.0.borrow_mut().push(Said::Diagnostic(diagnostic.clone()));
    }
}

pub struct Inner {
    pub interp: Interp,
    transcript: Rc<Transcript>,
}

impl Inner {
    pub fn new(
        outer: &Interp,
        host: Rc<dyn Host>,
        source_dir: &Value,
        binary_dir: &Value,
        cache: &Map<Value, Value>,
    ) -> Outcome<Self> {
        let depth = outer.state.toolchain.trial.as_ref().map_or(0, |trial| trial.depth) + 1;
        let Some(start) = outer.services.start_trial.filter(|_| depth <= MOST_NESTED) else {
            fatal!("trial projects ask for one another more than {MOST_NESTED} deep")
        };
        let transcript = Rc::<Transcript>::default();
        let mut interp = start(outer, host, source_dir, binary_dir, transcript.clone());
        for (name, value) in cache {
            interp.store_cache(name, value, CacheType::Uninitialized, "");
        }
        interp.state.toolchain.trial = Some(cmk_interp::state::Trial {
            depth,
            info_dir: info_dir(outer),
            languages: crate::enable::enabled_languages(outer),
            ..Default::default()
        });
        Ok(Self { interp, transcript })
    }

    /// Evaluates the top listfile. What goes wrong shows in [`Self::generate`].
    pub fn configure(&mut self, load: impl FnOnce(&mut Interp) -> Outcome<Rc<Listfile>>) {
        if let Err(stop) = load(&mut self.interp).and_then(|file| self.interp.run_project(&file)) {
            self.interp.reported(stop);
        }
    }

    /// Runs the generate step, and then `plan`. A project that fails by now ends the outer run.
    pub fn generate<T>(
        &mut self,
        outer: &mut Interp,
        plan: impl FnOnce(&Interp) -> cmk_usage::Result<T>,
    ) -> Outcome<T> {
        let is_configured = !self.interp.has_failed();
        if let Some(generate) = outer.services.generate.filter(|_| is_configured) {
            generate(&mut self.interp);
        }
        let planned = (!self.interp.has_failed()).then(|| plan(&self.interp));
        let planned = planned.and_then(|it| it.map_err(|it| self.interp.report(it.into())).ok());

        for said in self.transcript.0.take() {
            match said {
                Said::Text(text) => outer.print(Stream::Error, &text),
                Said::Diagnostic(diagnostic) => outer.report_unfiltered(diagnostic),
            }
        }
        match planned {
            Some(planned) => Ok(planned),
            None if is_configured => fatal!("no build can be generated for this trial"),
            None => fatal!("the project of this trial cannot be configured"),
        }
    }
}

/// The configuration that a trial project is built in.
pub fn config(outer: &Interp, inner: &Interp) -> Value {
    match cmk_usage::property::is_multi_config(inner) {
        true => {
            outer.non_empty("CMAKE_TRY_COMPILE_CONFIGURATION").cloned().unwrap_or("Debug".into())
        }
        false => inner.value("CMAKE_BUILD_TYPE"),
    }
}
