//! The command line: arguments, rendering, exit status.

mod allocator;
mod cli;
mod commands;
mod jobs;
mod last_resort;
mod options;
mod render;
mod trace_options;

use std::process::ExitCode;

use cmk_values::Value;
use cmk_values::quote::printable_lines;

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator::new();

fn main() -> ExitCode {
    let words: Vec<Value> = std::env::args_os().map(|word| word.as_os_str().into()).collect();
    match cli::dispatch(&words) {
        Ok(status) => ExitCode::from(last_resort::final_status(status) as u8),
        Err(error) => {
            render::write_error(
                format!("error: {}\n", printable_lines(error.to_string().as_bytes())).as_bytes(),
            );
            ExitCode::FAILURE
        }
    }
}
