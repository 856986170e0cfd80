//! `file`.

mod glob;
mod hex_records;
mod path_forms;
pub mod permissions;
mod read;
mod strings;
mod write;

use cmk_interp::{Interp, Outcome, bail};
use cmk_values::Value;

use super::subcommand::{ANY, Subcommand, dispatch};
use super::{configure, hash};

#[rustfmt::skip]
const SUBCOMMANDS: &[Subcommand] = &[
    Subcommand("READ", 2..=ANY, "<file> <out-var> [OFFSET <n>] [LIMIT <n>] [HEX]", read::content),
    Subcommand("STRINGS", 2..=ANY, "<file> <out-var> [<option>...]", strings::run),
    Subcommand("SIZE", 2..=2, "<file> <out-var>", read::size),
    Subcommand("READ_SYMLINK", 2..=2, "<link> <out-var>", read::symlink),
    Subcommand("GLOB", 1..=ANY, "<out-var> [<option>...] <pattern>...", glob::flat),
    Subcommand("GLOB_RECURSE", 1..=ANY, "<out-var> [<option>...] <pattern>...", glob::recursive),
    Subcommand("WRITE", 1..=ANY, "<file> <text>...", write::replace),
    Subcommand("APPEND", 1..=ANY, "<file> <text>...", write::append),
    Subcommand("TOUCH", 0..=ANY, "<file>...", write::touch),
    Subcommand("TOUCH_NOCREATE", 0..=ANY, "<file>...", write::touch_existing),
    Subcommand("CONFIGURE", 1..=ANY, "OUTPUT <file> CONTENT <text> [<option>...]", configure::configure_content),
    Subcommand("MAKE_DIRECTORY", 0..=ANY, "<folder>... [RESULT <out-var>]", write::make_folders),
    Subcommand("REMOVE", 0..=ANY, "<file>...", write::remove_files),
    Subcommand("REMOVE_RECURSE", 0..=ANY, "<path>...", write::remove_trees),
    Subcommand("REAL_PATH", 2..=ANY, "<path> <out-var> [BASE_DIRECTORY <folder>] [EXPAND_TILDE]", path_forms::real),
    Subcommand("RELATIVE_PATH", 3..=3, "<out-var> <folder> <file>", path_forms::relative),
    Subcommand("TO_CMAKE_PATH", 2..=2, "\"<paths>\" <out-var>", path_forms::to_cmake),
    Subcommand("TO_NATIVE_PATH", 2..=2, "\"<paths>\" <out-var>", path_forms::to_native),
];

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some(algorithm) = arguments.first().and_then(|name| hash::algorithm(name)) else {
        return dispatch(interp, "file", SUBCOMMANDS, arguments);
    };
    let [_, file, out] = arguments else {
        bail!("file({}) takes a file and a variable", arguments[0]);
    };
    read::digest(interp, algorithm, file, out)
}
