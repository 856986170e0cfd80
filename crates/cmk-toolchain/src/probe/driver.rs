//! Which compiler a command really starts.

use bstr::ByteSlice;
use cmk_interp::Host;
use cmk_values::{Map, Value, cat, path};

const DRIVERS: [&str; 6] = ["gcc", "g++", "cc", "c++", "clang", "clang++"];

/// The starts of the environment variables that compilers, linkers and their loader read.
#[rustfmt::skip]
const ENVIRONMENT: [&str; 28] = [
    "PATH", "CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH", "COMPILER_PATH",
    "GCC_", "COLLECT_", "CCC_", "CLANG_", "LLD_", "MOLD_", "LD_", "LDEMULATION", "GNUTARGET",
    "DYLD_", "SDKROOT", "DEVELOPER_DIR", "MACOSX_", "IPHONEOS_", "LANG",
    "LC_", "SOURCE_DATE_EPOCH", "DEPENDENCIES_OUTPUT", "SUNPRO_", "DEB_", "NIX_", "CCACHE_",
];

/// Settings with which ccache starts something other than the next compiler of its name.
const CCACHE_DETOURS: [(&str, &str); 5] = [
    ("CCACHE_COMPILER", "compiler"),
    ("CCACHE_CC", "compiler"),
    ("CCACHE_PATH", "path"),
    ("CCACHE_PREFIX", "prefix_command"),
    ("CCACHE_PREFIX_CPP", "prefix_command_cpp"),
];

/// The part of an environment that can change a build, sorted.
pub fn relevant_environment(environment: &Map<Value, Value>) -> Vec<Value> {
    let is_read = |name: &Value| ENVIRONMENT.iter().any(|it| name.starts_with(it.as_bytes()));
    let read = environment.iter().filter(|(name, _)| is_read(name));
    let mut entries: Vec<_> = read.map(|(name, value)| cat!(name, "=", value)).collect();
    entries.sort();
    entries
}

/// The folders in a variable such as `PATH`.
pub fn folders_in(host: &dyn Host, environment: &Map<Value, Value>, name: &str) -> Vec<Value> {
    let list = environment.get(name.as_bytes()).filter(|list| !list.is_empty());
    list.into_iter().flat_map(|list| host.path_style().split(list)).map(Value::from).collect()
}

/// The file of GCC's or Clang's driver that a command starts, and how many words name it.
/// `None` behind any wrapper but ccache: what that starts could change without our noticing.
pub fn real_driver(
    host: &dyn Host,
    environment: &Map<Value, Value>,
    words: &[Value],
) -> Option<(Value, usize)> {
    let is_ccache = |file: &[u8]| path::program_name(file) == b"ccache";
    let program = words.first().filter(|it| path::is_absolute(it))?;
    let (mut real, mut length) = (host.real_path(program).ok()?, 1);
    if is_ccache(&real) {
        if ccache_has_detour(host, environment) {
            return None;
        }
        length += usize::from(is_ccache(program));
        let named = words.get(length - 1)?;
        let candidates = match length == 2 && path::is_absolute(named) {
            true => vec![named.clone()],
            false => on_path(host, environment, path::name(named)),
        };
        let programs = candidates.into_iter().filter(|it| host.is_program(it));
        real = programs.filter_map(|it| host.real_path(&it).ok()).find(|it| !is_ccache(it))?;
    }
    let mut parts = path::program_name(&real).split_str("-");
    let is_driver = parts.any(|part| DRIVERS.iter().any(|driver| part == driver.as_bytes()));
    (is_driver && !is_script(host, &real)).then_some((real, length))
}

pub fn is_script(host: &dyn Host, program: &[u8]) -> bool {
    host.read_part(program, 0, 2).is_ok_and(|start| start == "#!")
}

pub fn on_path(host: &dyn Host, environment: &Map<Value, Value>, name: &[u8]) -> Vec<Value> {
    let folders = folders_in(host, environment, "PATH").into_iter();
    folders.filter(|it| path::is_absolute(it)).map(|folder| path::join(&folder, name)).collect()
}

fn ccache_has_detour(host: &dyn Host, environment: &Map<Value, Value>) -> bool {
    let places = [
        ("CCACHE_CONFIGPATH", ""),
        ("CCACHE_DIR", "/ccache.conf"),
        ("XDG_CONFIG_HOME", "/ccache/ccache.conf"),
        ("HOME", "/.config/ccache/ccache.conf"),
        ("HOME", "/.ccache/ccache.conf"),
    ];
    let own = places
        .iter()
        .filter_map(|(name, rest)| Some(cat!(environment.get(name.as_bytes())?, rest)));
    let files = own.chain(["/etc/ccache.conf".into(), "/usr/local/etc/ccache.conf".into()]);
    let texts: Vec<_> = files.filter_map(|file| host.read(&file).ok()).collect();
    let is_written = |setting: &str| {
        let mut lines = texts.iter().flat_map(|text| text.lines());
        lines.any(|it| {
            it.split_once_str("=").is_some_and(|it| it.0.trim_ascii() == setting.as_bytes())
        })
    };
    CCACHE_DETOURS.iter().any(|(variable, setting)| {
        environment.contains_key(variable.as_bytes()) || is_written(setting)
    })
}
