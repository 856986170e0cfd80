//! The command line: arguments, rendering, exit status.

mod cli;
mod commands;
mod jobs;
mod notes;
mod options;
mod render;
mod trace_options;

use cmk_values::Value;
use cmk_values::quote::printable_lines;

fn main() {
    cmk_native::prepare_terminal();
    let words: Vec<Value> = std::env::args_os().map(|word| word.as_os_str().into()).collect();
    let status = cli::dispatch(&words).unwrap_or_else(|error| {
        let reason = printable_lines(error.to_string().as_bytes());
        render::write_error(format!("error: {reason}\n").as_bytes());
        1
    });
    render::progress::end();
    cmk_native::signals::exit(status)
}
