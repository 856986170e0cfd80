//! `cmake_pkg_config`: reads `.pc` files without the pkg-config program.

mod pc_file;
mod requirement;
mod search;
mod targets;

use cmk_interp::{Feature, Interp, Outcome, Stop, bail, keywords};
use cmk_values::{Value, cat, list};

use super::subcommand::{ANY, Subcommand, select};
use requirement::Requirement;
use search::Search;

keywords! {
    struct Options {
        required: bool = "REQUIRED",
        exact: bool = "EXACT",
        quiet: bool = "QUIET",
        strictness: Option<Value> = "STRICTNESS",
        environment: Option<Value> = "ENV_MODE",
        libdir: Option<Vec<Value>> = "PC_LIBDIR",
        path: Option<Vec<Value>> = "PC_PATH",
        disable_uninstalled: Option<Value> = "DISABLE_UNINSTALLED",
        sysroot: Option<Value> = "PC_SYSROOT_DIR",
        top_build_dir: Option<Value> = "TOP_BUILD_DIR",
        system_includes: Option<Vec<Value>> = "SYSTEM_INCLUDE_DIRS",
        system_libraries: Option<Vec<Value>> = "SYSTEM_LIBRARY_DIRS",
        allow_includes: Option<Value> = "ALLOW_SYSTEM_INCLUDES",
        allow_libraries: Option<Value> = "ALLOW_SYSTEM_LIBS",
        name: Option<Value> = "NAME",
        prefix: Option<Value> = "PREFIX",
        bindings: Vec<Value> = "BIND_PC_REQUIRES",
    }
}

struct Request {
    wanted: Requirement,
    options: Options,
    search: Search,
}

/// Fails with the reason why the package cannot be had.
type Action = fn(&mut Interp, &Request) -> Result<(), String>;

const USAGE: &str = "<package> [<version>] [<option>...]";
const SUBCOMMANDS: &[Subcommand<Action>] = &[
    Subcommand("EXTRACT", 1..=ANY, USAGE, extract),
    Subcommand("POPULATE", 1..=ANY, USAGE, targets::populate),
    Subcommand("IMPORT", 1..=ANY, USAGE, targets::import),
];

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (action, words) = select("cmake_pkg_config", SUBCOMMANDS, arguments)?;
    let makes_targets = arguments[0] != "EXTRACT";
    interp.use_feature(if makes_targets {
        Feature::PkgConfigTargets
    } else {
        Feature::PkgConfig
    })?;
    let (options, rest) = Options::parse(&words[1..]);
    rest.refuse_missing()?;
    if let Some(extra) = rest.unknown.get(1) {
        bail!("`{extra}` is not an option of cmake_pkg_config()");
    }
    let wanted = Requirement::new(&words[0], &list::join(&rest.unknown));
    let request = Request { wanted, search: Search::new(interp, &options)?, options };
    let result = action(interp, &request);
    if makes_targets {
        interp.set(
            cat!("PKGCONFIG_", words[0], "_FOUND"),
            if result.is_ok() { "TRUE" } else { "FALSE" },
        );
    }
    match result {
        Err(reason) if request.options.required => return Err(Stop::fatal(reason)),
        Err(reason) if !request.options.quiet => interp.warn(reason),
        _ => {}
    }
    Ok(())
}

fn check_version(wanted: &Requirement, version: &Value, exact: bool) -> Result<(), String> {
    match if exact { wanted.version == *version } else { wanted.accepts(version) } {
        true => Ok(()),
        false => {
            Err(format!("{} is needed, and the version found is \"{version}\"", wanted.spelled()))
        }
    }
}

fn with_prefix<'a>(flags: &'a [Value], option: &'a str) -> impl Iterator<Item = &'a Value> {
    flags.iter().filter(|flag| flag.starts_with(option.as_bytes()))
}

fn without(flags: &[Value], options: &[&str]) -> Value {
    list::join(
        flags.iter().filter(|flag| !options.iter().any(|it| flag.starts_with(it.as_bytes()))),
    )
}

fn extract(
    interp: &mut Interp,
    Request { wanted, options, search }: &Request,
) -> Result<(), String> {
    let file = search.load(interp, &wanted.name)?;
    check_version(wanted, &file.get("Version"), options.exact)?;
    let packages =
        |keyword: &str| list::join(Requirement::list(&file.get(keyword)).iter().map(|it| &it.name));
    let mut publish = |name: &str, suffix: &str, value: Value| {
        interp.set(cat!("CMAKE_PKG_CONFIG_", name, suffix).upper(), value)
    };
    ["Name", "Description", "Version"].into_iter().for_each(|it| publish(it, "", file.get(it)));
    ["Provides", "Conflicts"].into_iter().for_each(|it| publish(it, "", packages(it)));
    for (kind, suffix) in [("", ""), (".private", "_PRIVATE")] {
        let compile =
            search.relocated(file.flags(&format!("Cflags{kind}")), "-I", &search.system.includes);
        let link =
            search.relocated(file.flags(&format!("Libs{kind}")), "-L", &search.system.libraries);
        publish("REQUIRES", suffix, packages(&format!("Requires{kind}")));
        publish("CFLAGS", suffix, list::join_with(&compile, b" "));
        publish("INCLUDES", suffix, list::join(with_prefix(&compile, "-I")));
        publish("COMPILE_OPTIONS", suffix, without(&compile, &["-I"]));
        publish("LIBS", suffix, list::join_with(&link, b" "));
        publish("LIBDIRS", suffix, list::join(with_prefix(&link, "-L")));
        publish("LIBNAMES", suffix, list::join(with_prefix(&link, "-l")));
        publish("LINK_OPTIONS", suffix, without(&link, &["-L", "-l"]));
    }
    Ok(())
}
