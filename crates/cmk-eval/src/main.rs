//! The command line: arguments, rendering, exit status.
#![cfg_attr(all(target_os = "linux", target_env = "gnu", not(test)), no_main)]

mod allocator;
mod cli;
mod commands;
mod jobs;
mod last_resort;
mod options;
#[cfg(all(target_os = "linux", target_env = "gnu", not(test)))]
mod quick_start;
mod render;
mod trace_options;

use cmk_values::Value;
use cmk_values::quote::printable_lines;

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() {
    let words: Vec<Value> = std::env::args_os().map(|word| word.as_os_str().into()).collect();
    std::process::exit(match cli::dispatch(&words) {
        Ok(status) => last_resort::final_status(status),
        Err(error) => {
            render::write_error(
                format!("error: {}\n", printable_lines(error.to_string().as_bytes())).as_bytes(),
            );
            1
        }
    })
}
