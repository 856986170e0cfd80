//! Building a whole project: it is evaluated on its own, and its targets are built in order.
//! Custom commands are not run.

use cmk_interp::{Interp, Outcome, Policy, Stop, TargetId, TargetKind, fatal};
use cmk_usage::artifact::Artifact;
use cmk_usage::features::language_of;
use cmk_usage::{Setting, target_property};
use cmk_values::{Map, Set, Value, cat, path};

use super::Attempt;
use super::arguments::Request;
use super::build::Builder;
use crate::enable::variable;

/// What the inner project takes over from the outer.
fn cache_entries(interp: &Interp, request: &Request) -> Map<Value, Value> {
    let mut names: Vec<Value> = ["TOOLCHAIN_FILE", "SYSROOT", "GENERATOR", "MAKE_PROGRAM"]
        .map(|it| cat!("CMAKE_", it))
        .into();
    for language in
        interp.global_properties().get("ENABLED_LANGUAGES").iter().flat_map(|list| list.items())
    {
        names.extend(
            ["COMPILER", "COMPILER_ARG1", "COMPILER_TARGET"]
                .map(|suffix| variable(&language, suffix)),
        );
    }
    if interp.is_new(Policy::TRIAL_PROJECT_GETS_PLATFORM)
        && !interp.is_on("CMAKE_TRY_COMPILE_NO_PLATFORM_VARIABLES")
    {
        names.extend(super::sources::INHERITED.map(|name| cat!("CMAKE_", name)));
        names.extend(interp.items("CMAKE_TRY_COMPILE_PLATFORM_VARIABLES"));
    }
    if interp.global_properties().is_on("PROPAGATE_TOP_LEVEL_INCLUDES_TO_TRY_COMPILE") {
        names.push("CMAKE_PROJECT_TOP_LEVEL_INCLUDES".into());
    }
    let mut entries: Map<_, _> = names
        .into_iter()
        .filter_map(|name| Some((name.clone(), interp.non_empty(name)?.clone())))
        .collect();
    entries.extend(
        interp
            .non_empty("CMAKE_TRY_COMPILE_CONFIGURATION")
            .map(|config| ("CMAKE_BUILD_TYPE".into(), config.clone())),
    );
    entries.extend(request.settings.clone());
    entries
}

pub fn build(
    interp: &mut Interp,
    request: &Request,
    source_dir: &Value,
    binary_dir: &Value,
) -> Outcome<Attempt> {
    let Some(evaluate) = interp.services.evaluate_project else {
        fatal!("a trial project cannot build another")
    };
    if *binary_dir == interp.settings().binary_dir {
        fatal!("the trial project needs a build folder of its own, not {binary_dir}");
    }
    let inner = evaluate(interp, source_dir, binary_dir, &cache_entries(interp, request));
    if inner.has_failed() {
        inner
            .diagnostics()
            .iter()
            .filter(|it| it.severity.is_error())
            .for_each(|it| interp.report(it.clone()));
        fatal!("the trial project in {source_dir} cannot be configured");
    }
    let is_default = |&id: &TargetId| !inner.target(id).properties().is_on("EXCLUDE_FROM_ALL");
    let wanted: Option<Vec<_>> = match &request.options.target {
        Some(name) => inner.find_global_target(name).map(|id| vec![id]),
        None => Some(inner.target_ids().filter(is_default).collect()),
    };
    let mut work = Work {
        interp: &inner,
        builder: Builder::new(&inner, binary_dir),
        begun: Set::default(),
        config: inner.value("CMAKE_BUILD_TYPE"),
    };
    let mut succeeded = wanted.is_some();
    for id in wanted.unwrap_or_default() {
        succeeded = succeeded && work.target(id).map_err(Stop::into_fatal)?;
    }
    let scratch = request.binary_dir.is_none().then(|| binary_dir.clone());
    Ok(Attempt { product: None, succeeded, log: work.builder.log, scratch })
}

struct Work<'a> {
    interp: &'a Interp,
    builder: Builder<'a>,
    begun: Set<TargetId>,
    config: Value,
}

impl Work<'_> {
    /// Each compiled source with its language.
    fn sources(&self, id: TargetId) -> Outcome<Vec<(Value, Value)>> {
        let listed = target_property(self.interp, id, "SOURCES").unwrap_or_default();
        let files = cmk_usage::evaluate(
            self.interp,
            &listed,
            &Setting::for_target(self.interp, id, &self.config),
        )?;
        let folder = &self.interp.directory(self.interp.target(id).directory).source_dir;
        Ok(files
            .items()
            .filter_map(|file| {
                Some((path::collapse(folder, &file), language_of(self.interp, &file)?))
            })
            .collect())
    }

    fn flags(&self, id: TargetId, language: &Value) -> Vec<Value> {
        let mut flags = self.builder.flags(variable(language, "FLAGS"), &self.config);
        if self.interp.target(id).properties().is_on("INTERPROCEDURAL_OPTIMIZATION") {
            flags.extend(self.builder.get(variable(language, "COMPILE_OPTIONS_IPO")).items());
        }
        flags
    }

    fn target(&mut self, id: TargetId) -> Outcome<bool> {
        let (interp, target) = (self.interp, self.interp.target(id));
        let is_built = !target.is_imported()
            && !matches!(target.kind, TargetKind::InterfaceLibrary | TargetKind::Utility);
        if !is_built || !self.begun.insert(id) {
            return Ok(true);
        }
        let sources = self.sources(id)?;
        let Some(linker) = self.builder.link_language(sources.iter().map(|(_, language)| language))
        else {
            return Ok(false);
        };
        let usage = cmk_usage::build(interp, id, &self.config, linker)?;
        for &dependency in &usage.targets {
            if !self.target(dependency)? {
                return Ok(false);
            }
        }
        self.builder.directory = target.directory;
        let folder = cmk_usage::artifact::objects_folder(interp, id);
        let mut objects = Vec::new();
        for (file, language) in &sources {
            let flags = [
                self.flags(id, language),
                cmk_usage::build(interp, id, &self.config, language)?.compile_words(),
            ]
            .concat();
            let source_dir = &interp.directory(target.directory).source_dir;
            let object =
                cat!(folder, "/", path::strip_folder(file, source_dir).unwrap_or(file), ".o");
            if interp.host().create_folders(path::parent(&object)).is_err()
                || !self.builder.compile(language, &flags, file, &object)
            {
                return Ok(false);
            }
            objects.push(object);
        }
        if target.kind == TargetKind::ObjectLibrary {
            return Ok(true);
        }
        let output = Artifact::of(interp, id, &self.config)?.path();
        let _ = interp.host().create_folders(path::parent(&output));
        let (kind, shared) = match target.kind {
            TargetKind::StaticLibrary => {
                let with_plugin = target.properties().is_on("INTERPROCEDURAL_OPTIMIZATION");
                let archiver = self.builder.get(if with_plugin {
                    variable(linker, "COMPILER_AR")
                } else {
                    "CMAKE_AR".into()
                });
                return Ok(self.builder.archive(archiver, &[], &objects, &output));
            }
            TargetKind::Executable => ("EXE", None),
            _ => ("SHARED", Some(Value::from("-shared"))),
        };
        let flags = [
            self.flags(id, linker),
            self.builder.flags(cat!("CMAKE_", kind, "_LINKER_FLAGS"), &self.config),
            Vec::from_iter(shared),
        ]
        .concat();
        Ok(self.builder.link(linker, &flags, &objects, &usage.link_words(), &output))
    }
}
