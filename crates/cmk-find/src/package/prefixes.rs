//! The steps that give config mode its prefixes.

use cmk_interp::find_event::{FindEvent, Prefix, Rejection, Step};
use cmk_interp::state::Occasion;
use cmk_interp::{Interp, Policy};
use cmk_values::{Set, Value, cat, path};

use super::{Request, registries};
use crate::search::{Disk, Ignored, Sources, platform_prefixes, reroot};

const STEPS: [Step; 10] = [
    Step::Redirects,
    Step::PackageRoot,
    Step::CmakeVariables,
    Step::CmakeEnvironment,
    Step::Hints,
    Step::SystemEnvironment,
    Step::UserRegistry,
    Step::Platform,
    Step::SystemRegistry,
    Step::Paths,
];
const PATH_VARIABLES: [&str; 3] =
    ["CMAKE_PREFIX_PATH", "CMAKE_FRAMEWORK_PATH", "CMAKE_APPBUNDLE_PATH"];
const PLATFORM_VARIABLES: [&str; 2] =
    ["CMAKE_SYSTEM_FRAMEWORK_PATH", "CMAKE_SYSTEM_APPBUNDLE_PATH"];

pub fn of(interp: &Interp, disk: &Disk, request: &Request) -> Vec<Prefix> {
    let (options, mut prefixes) = (&request.options, Vec::new());
    let views = options.registry_views(interp, false);
    for step in STEPS.into_iter().filter(|&step| options.takes(interp, step)) {
        let from = Sources { interp, step };
        match step {
            Step::Redirects => prefixes.extend(from.variable("CMAKE_FIND_PACKAGE_REDIRECTS_DIR")),
            Step::PackageRoot => {
                prefixes.extend(interp.state.packages.roots.iter().rev().flatten().cloned())
            }
            Step::CmakeVariables => {
                prefixes.extend(PATH_VARIABLES.iter().flat_map(|name| from.variable(name)))
            }
            Step::CmakeEnvironment => {
                prefixes.extend(from.environment(request.variable("_DIR")));
                prefixes.extend(PATH_VARIABLES.iter().flat_map(|name| from.environment(name)));
            }
            Step::Hints => prefixes.extend(from.written(disk, &views, "HINTS", &options.hints)),
            Step::SystemEnvironment => {
                prefixes.extend(from.environment("PATH").into_iter().map(above_bin))
            }
            Step::UserRegistry | Step::SystemRegistry => {
                prefixes.extend(registries::prefixes(interp, disk, step, &request.name))
            }
            Step::Platform => {
                prefixes.extend(platform_prefixes(interp, options));
                prefixes.extend(PLATFORM_VARIABLES.iter().flat_map(|name| from.variable(name)));
            }
            _ => prefixes.extend(from.written(disk, &views, "PATHS", &options.paths)),
        }
    }
    let mut seen = Set::default();
    // The ignore paths count both before and after the find roots.
    let ignored = [Ignored::folders(interp), Ignored::prefixes(interp)];
    let stays = |prefix: &Prefix| ignored.iter().all(|it| it.keeps(interp, prefix));
    prefixes.retain(|prefix| seen.insert(prefix.path.clone()) && stays(prefix));
    prefixes = reroot(interp, disk, options, "CMAKE_FIND_ROOT_PATH_MODE_PACKAGE", prefixes);
    prefixes.retain(stays);
    prefixes
}

fn above_bin(prefix: Prefix) -> Prefix {
    match path::name(&prefix.path) {
        b"bin" | b"sbin" => Prefix { path: path::parent(&prefix.path).into(), ..prefix },
        _ => prefix,
    }
}

/// The folders of `<Pkg>_ROOT` and `<PKG>_ROOT`, as far as CMP0074 and CMP0144 let them count.
pub fn package_roots(interp: &mut Interp, name: &Value) -> Vec<Prefix> {
    let (own, upper) = (cat!(name, "_ROOT"), cat!(name.upper(), "_ROOT"));
    let read = |interp: &Interp, name: &Value| {
        let from = Sources { interp, step: Step::PackageRoot };
        [from.named(name, interp.working_dir(), interp.items(name)), from.environment(name)]
    };
    let (mut as_written, mut in_capitals) = (read(interp, &own), read(interp, &upper));
    for (capitals, written) in in_capitals.iter_mut().zip(&as_written) {
        if capitals.iter().map(|it| &it.path).eq(written.iter().map(|it| &it.path)) {
            capitals.clear();
        }
    }
    let directory = interp.directory_id();
    let mut apply = |policy: Policy, roots: &mut [Vec<Prefix>; 2]| {
        if let Some(first) = roots.iter().flatten().next().filter(|_| !interp.is_new(policy)) {
            let why = &Rejection::Policy(policy);
            roots
                .iter()
                .flatten()
                .for_each(|prefix| crate::tell(interp, FindEvent::PrefixDropped { prefix, why }));
            if interp.is_unset(policy)
                && interp.state.first_time(Occasion::RootWarning(policy, name.clone(), directory))
            {
                interp.warn_if_unset(policy, format!("{} is set, and is ignored.", first.setting));
            }
            *roots = Default::default();
        }
        interp.is_new(policy)
    };
    if !apply(Policy::PACKAGE_ROOT_IS_SEARCHED, &mut as_written) {
        return Vec::new();
    }
    apply(Policy::UPPER_CASE_ROOT_IS_SEARCHED, &mut in_capitals);
    as_written
        .into_iter()
        .zip(in_capitals)
        .flat_map(|(written, capitals)| [written, capitals])
        .flatten()
        .collect()
}
