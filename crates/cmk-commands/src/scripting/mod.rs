//! Commands that compute values and touch files and processes.

mod advanced;
mod archive;
mod cmake_path;
mod configure;
mod execute_process;
mod file;
mod filename_component;
pub(crate) mod hash;
mod host_information;
mod legacy;
mod list;
mod load_cache;
mod math;
mod os_release;
mod parse_arguments;
mod paths;
mod pkg_config;
mod registry;
mod separate_arguments;
mod string;
mod subcommand;
mod substitution;
mod timestamp;
pub mod tools;
mod windows_information;

use cmk_interp::{Builtin, Interp};

pub(crate) use configure::newline;
pub(crate) use file::permissions;

use configure::{Substitute, configure_text};

const COMMANDS: &[(&str, Builtin)] = &[
    ("cmake_host_system_information", host_information::run),
    ("cmake_parse_arguments", parse_arguments::run),
    ("cmake_path", cmake_path::run),
    ("cmake_pkg_config", pkg_config::run),
    ("configure_file", configure::configure_file),
    ("exec_program", legacy::exec_program),
    ("execute_process", execute_process::run),
    ("file", file::run),
    ("get_filename_component", filename_component::run),
    ("list", list::run),
    ("load_cache", load_cache::run),
    ("make_directory", legacy::make_directory),
    ("mark_as_advanced", advanced::run),
    ("math", math::run),
    ("remove", legacy::remove),
    ("separate_arguments", separate_arguments::run),
    ("site_name", host_information::site_name),
    ("string", string::run),
    ("write_file", legacy::write_file),
];

pub fn register(interp: &mut Interp) {
    for &(name, run) in COMMANDS {
        interp.add_command(name, run);
    }
}
