//! `file`.

mod archive;
pub mod copy;
mod elf;
mod glob;
mod hex_records;
mod install;
mod lock;
mod path_forms;
pub mod permissions;
mod read;
mod strings;
mod transfer;
pub mod write;

use cmk_interp::{Interp, Outcome, bail};
use cmk_values::Value;

use super::subcommand::{ANY, Subcommand, dispatch};
use super::{configure, hash, timestamp};

#[rustfmt::skip]
const SUBCOMMANDS: &[Subcommand] = &[
    Subcommand("READ", 2..=ANY, "<file> <out-var> [OFFSET <n>] [LIMIT <n>] [HEX]", read::content),
    Subcommand("STRINGS", 2..=ANY, "<file> <out-var> [<option>...]", strings::run),
    Subcommand("SIZE", 2..=2, "<file> <out-var>", read::size),
    Subcommand("READ_SYMLINK", 2..=4, "<link> <out-var> [RESULT <out-var>]", read::symlink),
    Subcommand("GLOB", 1..=ANY, "<out-var> [<option>...] <pattern>...", glob::flat),
    Subcommand("GLOB_RECURSE", 1..=ANY, "<out-var> [<option>...] <pattern>...", glob::recursive),
    Subcommand("WRITE", 1..=ANY, "<file> <text>...", write::replace),
    Subcommand("APPEND", 1..=ANY, "<file> <text>...", write::append),
    Subcommand("TOUCH", 0..=ANY, "<file>...", write::touch),
    Subcommand("TOUCH_NOCREATE", 0..=ANY, "<file>...", write::touch_existing),
    Subcommand("CONFIGURE", 1..=ANY, "OUTPUT <file> CONTENT <text> [<option>...]", configure::configure_content),
    Subcommand("GENERATE", 4..=ANY, "OUTPUT <file> INPUT <file>|CONTENT <text> [<option>...]", crate::project::file_generate),
    Subcommand("MAKE_DIRECTORY", 0..=ANY, "<folder>... [RESULT <out-var>]", write::make_folders),
    Subcommand("REMOVE", 0..=ANY, "<file>...", write::remove_files),
    Subcommand("REMOVE_RECURSE", 0..=ANY, "<path>...", write::remove_trees),
    Subcommand("REAL_PATH", 2..=ANY, "<path> <out-var> [BASE_DIRECTORY <folder>] [EXPAND_TILDE]", path_forms::real),
    Subcommand("RELATIVE_PATH", 3..=3, "<out-var> <folder> <file>", path_forms::relative),
    Subcommand("TO_CMAKE_PATH", 2..=2, "\"<paths>\" <out-var>", path_forms::to_cmake),
    Subcommand("TO_NATIVE_PATH", 2..=2, "\"<paths>\" <out-var>", path_forms::to_native),
    Subcommand("TIMESTAMP", 2..=4, "<file> <out-var> [<format>] [UTC]", timestamp::of_file),
    Subcommand("DIFFERENT", 4..=4, "<out-var> FILES <file> <file>", copy::different),
    Subcommand("RENAME", 2..=ANY, "<old> <new> [RESULT <out-var>] [NO_REPLACE]", copy::rename),
    Subcommand("COPY_FILE", 2..=ANY, "<old> <new> [RESULT <out-var>] [ONLY_IF_DIFFERENT]", copy::one_file),
    Subcommand("CREATE_LINK", 2..=ANY, "<original> <link> [RESULT <out-var>] [COPY_ON_ERROR] [SYMBOLIC]", copy::link),
    Subcommand("COPY", 1..=ANY, "<path>... DESTINATION <folder> [<option>...]", install::copy),
    Subcommand("INSTALL", 1..=ANY, "<path>... DESTINATION <folder> [<option>...]", install::install),
    Subcommand("CHMOD", 1..=ANY, "<path>... PERMISSIONS <permission>...", permissions::change),
    Subcommand("CHMOD_RECURSE", 1..=ANY, "<path>... PERMISSIONS <permission>...", permissions::change_recursively),
    Subcommand("LOCK", 0..=ANY, "<path> [<option>...]", lock::run),
    Subcommand("ARCHIVE_CREATE", 1..=ANY, "OUTPUT <archive> PATHS <path>... [<option>...]", archive::create),
    Subcommand("ARCHIVE_EXTRACT", 1..=ANY, "INPUT <archive> [DESTINATION <folder>] [<option>...]", archive::extract),
    Subcommand("READ_ELF", 3..=ANY, "<file> [RPATH <out-var>] [RUNPATH <out-var>] [CAPTURE_ERROR <out-var>]", elf::run),
    Subcommand("DOWNLOAD", 1..=ANY, "<url> [<file>] [<option>...]", transfer::download),
    Subcommand("UPLOAD", 2..=ANY, "<file> <url> [<option>...]", transfer::upload),
    Subcommand("GET_RUNTIME_DEPENDENCIES", 0..=ANY, "", elf::unsupported),
    Subcommand("RPATH_CHANGE", 0..=ANY, "", elf::unsupported),
    Subcommand("RPATH_CHECK", 0..=ANY, "", elf::unsupported),
    Subcommand("RPATH_REMOVE", 0..=ANY, "", elf::unsupported),
    Subcommand("RPATH_SET", 0..=ANY, "", elf::unsupported),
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
