//! `cmake_pkg_config`: reads `.pc` files without the pkg-config program.

mod pc_file;
mod requirement;
mod search;

use bstr::ByteSlice;
use cmk_interp::{
    Feature, Interp, Outcome, Stop, TargetId, TargetKind, Visibility, bail, keywords,
};
use cmk_values::{Map, Value, cat, list};

use super::subcommand::{ANY, Subcommand, select};
use pc_file::PcFile;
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
    Subcommand("POPULATE", 1..=ANY, USAGE, populate),
    Subcommand("IMPORT", 1..=ANY, USAGE, import),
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

impl Request {
    /// The hidden target that stands for a package.
    fn target_name(&self, package: &Value) -> Value {
        let prefix =
            self.options.prefix.as_ref().filter(|it| !it.is_empty()).map(|it| cat!(it, "_"));
        cat!("@foreign_pkgcfg::", prefix.unwrap_or_default(), package)
    }

    fn binding(&self, package: &Value) -> Option<Value> {
        let mut pairs = self.options.bindings.iter().filter_map(|pair| pair.split_once_str("="));
        pairs.find(|(name, _)| **name == **package).map(|(_, target)| target.into())
    }
}

/// Makes targets only once the package and all that it requires are known to be good.
fn populate(interp: &mut Interp, request: &Request) -> Result<(), String> {
    let mut files = Map::<Value, PcFile>::default();
    let mut waiting = vec![(request.wanted.clone(), request.options.exact)];
    while let Some((wanted, exact)) = waiting.pop() {
        let version = if let Some(known) = interp.find_target(&request.target_name(&wanted.name)) {
            interp.target(known).properties().get("VERSION").cloned().unwrap_or_default()
        } else if let Some(file) = files.get(&wanted.name) {
            file.get("Version")
        } else {
            let file = request.search.load(interp, &wanted.name)?;
            let required = Requirement::list(&file.get("Requires")).into_iter();
            waiting.extend(
                required.filter(|it| request.binding(&it.name).is_none()).map(|it| (it, false)),
            );
            files.entry(wanted.name.clone()).or_insert(file).get("Version")
        };
        check_version(&wanted, &version, exact)?;
    }
    files.iter().for_each(|(name, file)| add_hidden_target(interp, request, name, file));
    Ok(())
}

fn set_property(interp: &mut Interp, target: TargetId, name: &str, value: Value) {
    interp.change_target(target, name, |properties, name| properties.append(name, value));
}

fn add_hidden_target(interp: &mut Interp, request: &Request, name: &Value, file: &PcFile) {
    let compile = request.search.relocated(file.flags("Cflags"), "-I", &[]);
    let link = request.search.relocated(file.flags("Libs"), "-L", &[]);
    let folders = |flags, option| list::join(with_prefix(flags, option).map(|flag| &flag[2..]));
    let required = Requirement::list(&file.get("Requires")).into_iter();
    let targets = required
        .map(|it| request.binding(&it.name).unwrap_or_else(|| request.target_name(&it.name)));
    let target = interp.add_target(
        request.target_name(name),
        TargetKind::InterfaceLibrary,
        Visibility::ImportedGlobal,
    );
    for (property, value) in [
        ("VERSION", file.get("Version")),
        ("INTERFACE_INCLUDE_DIRECTORIES", folders(&compile, "-I")),
        ("INTERFACE_COMPILE_OPTIONS", without(&compile, &["-I"])),
        ("INTERFACE_LINK_DIRECTORIES", folders(&link, "-L")),
        ("INTERFACE_LINK_OPTIONS", without(&link, &["-L", "-l"])),
        ("INTERFACE_LINK_LIBRARIES", list::join(with_prefix(&link, "-l").cloned().chain(targets))),
    ] {
        set_property(interp, target, property, value);
    }
}

fn import(interp: &mut Interp, request: &Request) -> Result<(), String> {
    populate(interp, request)?;
    let name = cat!("PkgConfig::", request.options.name.as_ref().unwrap_or(&request.wanted.name));
    if interp.find_target(&name).is_none() {
        let target = interp.add_target(name, TargetKind::InterfaceLibrary, Visibility::Imported);
        set_property(
            interp,
            target,
            "INTERFACE_LINK_LIBRARIES",
            request.target_name(&request.wanted.name),
        );
    }
    Ok(())
}
