//! Commands that compute values and touch files and processes.

mod advanced;
mod configure;
mod execute_process;
mod file;
mod filename_component;
mod hash;
mod list;
mod math;
mod parse_arguments;
mod paths;
mod separate_arguments;
mod string;
mod subcommand;
mod substitution;

use cmk_interp::{Builtin, Interp};

pub use configure::{Substitute, configure_text};

const COMMANDS: &[(&str, Builtin)] = &[
    ("cmake_parse_arguments", parse_arguments::run),
    ("configure_file", configure::configure_file),
    ("execute_process", execute_process::run),
    ("file", file::run),
    ("get_filename_component", filename_component::run),
    ("list", list::run),
    ("mark_as_advanced", advanced::run),
    ("math", math::run),
    ("separate_arguments", separate_arguments::run),
    ("string", string::run),
];

pub fn register(interp: &mut Interp) {
    for &(name, run) in COMMANDS {
        interp.add_command(name, run);
    }
}
