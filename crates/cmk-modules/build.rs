//! Lists the files under `modules/` for embedding, sorted by name.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() { collect(&path, files)? } else { files.push(path) }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-changed=modules");
    let mut files = Vec::new();
    collect(Path::new("modules"), &mut files)?;
    let mut names = Vec::new();
    for file in files {
        names.push(file.strip_prefix("modules")?.to_string_lossy().replace('\\', "/"));
    }
    names.sort();
    let mut table = String::from("&[\n");
    for name in names {
        writeln!(
            table,
            r#"("Modules/{name}", include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/modules/{name}"))),"#
        )?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("files.rs"), table + "]")?)
}
