//! `cmk-eval test`.

use std::path::{Path, PathBuf};

use clap::Args;
use cmk_conform::case::{self, Case, Engine};

use super::Status;
use crate::render::write_output;

#[derive(Args)]
pub struct Arguments {
    /// Case files, or folders to search for *.case
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    /// Rewrite the expectations with what happens
    #[arg(long)]
    bless: bool,
    /// Run the cases through this CMake instead
    #[arg(long, value_name = "CMAKE")]
    against: Option<PathBuf>,
    /// The data folder of the CMake for cases that ask for real modules
    #[arg(long, value_name = "DIR")]
    cmake_root: Option<PathBuf>,
}

fn collect(path: &Path, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in std::fs::read_dir(path)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            collect(&entry.path(), files)?;
        } else if entry.path().extension().is_some_and(|it| it == "case") {
            files.push(entry.path());
        }
    }
    Ok(())
}

/// What is wrong with a case; empty if it passes.
fn judge(file: &Path, engine: &Engine, bless: bool) -> Result<String, Box<dyn std::error::Error>> {
    let case = Case::parse(&std::fs::read(file)?)?;
    let mismatches = case::run(&case, engine)?;
    if bless && !mismatches.is_empty() {
        std::fs::write(file, case::blessed(&case, &mismatches))?;
        return Ok(String::new());
    }
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let show = |it: &case::Mismatch| {
        format!("line {}: expected\n{}but got\n{}", it.line, text(&it.expected), text(&it.actual))
    };
    Ok(mismatches.iter().map(show).collect())
}

pub fn run(arguments: &Arguments) -> Status {
    let mut files = Vec::new();
    for path in &arguments.paths {
        if path.is_dir() { collect(path, &mut files)? } else { files.push(path.clone()) }
    }
    files.sort();
    if files.is_empty() {
        return Err("there is no case to run".into());
    }
    let own =
        Engine::Own { program: std::env::current_exe()?, cmake_root: arguments.cmake_root.clone() };
    let engine = arguments.against.clone().map_or(own, Engine::Cmake);
    let mut failed = 0;
    for file in &files {
        let complaint =
            judge(file, &engine, arguments.bless).unwrap_or_else(|error| error.to_string());
        if !complaint.is_empty() {
            failed += 1;
            write_output(format!("FAIL {}: {complaint}\n", file.display()).as_bytes());
        }
    }
    write_output(format!("{} passed, {failed} failed\n", files.len() - failed).as_bytes());
    Ok((failed > 0).into())
}
