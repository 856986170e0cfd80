//! The command line: arguments, rendering, exit status.

mod cli;
mod commands;
mod jobs;
mod options;
mod render;
mod trace_options;

use std::process::ExitCode;

use cmk_values::Value;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let words: Vec<Value> = std::env::args_os().map(|word| word.as_os_str().into()).collect();
    match cli::dispatch(&words) {
        Ok(status) => ExitCode::from(status as u8),
        Err(error) => {
            render::write_error(format!("error: {error}\n").as_bytes());
            ExitCode::FAILURE
        }
    }
}
