//! The `cmake -E` tools that listfiles call.

mod files;
mod processes;
mod tar;

use std::io;

use cmk_interp::{Console, Host, Outcome, Stop, Stream};
use cmk_values::{Value, cat, list, path};

use super::paths::cannot;
use super::subcommand::{ANY, Subcommand};

pub(super) use processes::modify as modify_environment;

/// A tool gives its exit status.
type Tool = fn(&Context<'_>, &[Value]) -> Outcome<i32>;

#[rustfmt::skip]
const TOOLS: &[Subcommand<Tool>] = &[
    Subcommand("cat", 0..=ANY, "[--] <file>...", files::concatenate),
    Subcommand("chdir", 2..=ANY, "<folder> <command>...", processes::in_folder),
    Subcommand("compare_files", 2..=3, "[--ignore-eol] <file> <file>", files::compare),
    Subcommand("copy", 2..=ANY, "<file>... <destination>", |it, words| files::copy(it, words, files::always)),
    Subcommand("copy_if_different", 2..=ANY, "<file>... <destination>", |it, words| files::copy(it, words, files::differ)),
    Subcommand("copy_if_newer", 2..=ANY, "<file>... <destination>", |it, words| files::copy(it, words, files::is_newer)),
    Subcommand("copy_directory", 2..=ANY, "<folder>... <destination>", |it, words| files::copy_folders(it, words, files::always)),
    Subcommand("copy_directory_if_different", 2..=ANY, "<folder>... <destination>", |it, words| files::copy_folders(it, words, files::differ)),
    Subcommand("copy_directory_if_newer", 2..=ANY, "<folder>... <destination>", |it, words| files::copy_folders(it, words, files::is_newer)),
    Subcommand("create_hardlink", 2..=2, "<original> <link>", files::hard_link),
    Subcommand("create_symlink", 2..=2, "<original> <link>", files::symlink),
    Subcommand("echo", 0..=ANY, "<text>...", |it, words| it.print(cat!(list::join_with(words, b" "), "\n"))),
    Subcommand("echo_append", 0..=ANY, "<text>...", |it, words| it.print(list::join_with(words, b" "))),
    Subcommand("env", 1..=ANY, "[--unset=NAME] [--modify NAME=OP:VALUE] [NAME=VALUE]... [--] <command>...", processes::with_environment),
    Subcommand("environment", 0..=ANY, "", processes::environment),
    Subcommand("false", 0..=ANY, "", |_, _| Ok(1)),
    Subcommand("make_directory", 1..=ANY, "<folder>...", files::make_folders),
    Subcommand("md5sum", 1..=ANY, "<file>...", |it, words| files::sums(it, words, "MD5")),
    Subcommand("remove", 1..=ANY, "[-f] <file>...", files::remove),
    Subcommand("remove_directory", 1..=ANY, "<folder>...", files::remove_folders),
    Subcommand("rename", 2..=2, "<old> <new>", files::rename),
    Subcommand("rm", 1..=ANY, "[-rRf] [--] <path>...", files::rm),
    Subcommand("sha1sum", 1..=ANY, "<file>...", |it, words| files::sums(it, words, "SHA1")),
    Subcommand("sha224sum", 1..=ANY, "<file>...", |it, words| files::sums(it, words, "SHA224")),
    Subcommand("sha256sum", 1..=ANY, "<file>...", |it, words| files::sums(it, words, "SHA256")),
    Subcommand("sha384sum", 1..=ANY, "<file>...", |it, words| files::sums(it, words, "SHA384")),
    Subcommand("sha512sum", 1..=ANY, "<file>...", |it, words| files::sums(it, words, "SHA512")),
    Subcommand("sleep", 1..=ANY, "<seconds>...", processes::sleep),
    Subcommand("tar", 2..=ANY, "c|x|t[vf][z|j|J] <archive> [<option>...] [--] [<path>...]", tar::run),
    Subcommand("time", 1..=ANY, "<command>...", processes::time),
    Subcommand("touch", 1..=ANY, "<file>...", |it, words| files::touch(it, words, true)),
    Subcommand("touch_nocreate", 1..=ANY, "<file>...", |it, words| files::touch(it, words, false)),
    Subcommand("true", 0..=ANY, "", |_, _| Ok(0)),
];

struct Context<'a> {
    host: &'a dyn Host,
    console: &'a dyn Console,
    folder: Value,
}

impl Context<'_> {
    fn path(&self, name: &Value) -> Value {
        if name.is_empty() || self.host.path_style().is_absolute(name) {
            name.clone()
        } else {
            path::join(&self.folder, name)
        }
    }

    fn print(&self, text: impl AsRef<[u8]>) -> Outcome<i32> {
        self.console.print(Stream::Output, text.as_ref());
        Ok(0)
    }

    fn complain(&self, stop: Stop) -> i32 {
        if let Stop::Error(problem) = stop {
            self.console.print(Stream::Error, format!("error: {}\n", problem.message).as_bytes());
        }
        1
    }

    /// Works on every file, even after one has failed.
    fn each(
        &self,
        verb: &str,
        names: &[Value],
        work: impl Fn(&Value, &Value) -> io::Result<()>,
    ) -> Outcome<i32> {
        let failures = names
            .iter()
            .filter_map(|name| work(&self.path(name), name).map_err(cannot(verb, name)).err());
        Ok(failures.map(|stop| self.complain(stop)).max().unwrap_or(0))
    }
}

/// Runs the tool that the first word names, and gives its exit status.
pub fn run(host: &dyn Host, console: &dyn Console, words: &[Value]) -> i32 {
    let context = Context { host, console, folder: host.working_dir() };
    let name = words.first().map_or("help", Value::word);
    let usage =
        |Subcommand(name, _, usage, _): &Subcommand<Tool>| format!("  cmk-eval -E {name} {usage}");
    let all = || TOOLS.iter().map(usage).collect::<Vec<_>>().join("\n");
    let outcome = match TOOLS.iter().find(|tool| tool.0 == name) {
        Some(tool) if tool.1.contains(&(words.len() - 1)) => tool.3(&context, &words[1..]),
        Some(tool) => {
            Err(Stop::error(format!("wrong number of arguments. Write\n{}", usage(tool))))
        }
        None if name == "help" => context.print(format!("The tools are:\n{}\n", all())),
        None => {
            Err(Stop::error(format!("cmk-eval has no tool `{name}`. The tools are:\n{}", all())))
        }
    };
    outcome.unwrap_or_else(|stop| context.complain(stop))
}
