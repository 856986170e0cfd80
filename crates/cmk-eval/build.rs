//! Links a release build so that it starts quickly. `docs/performance.md` gives the gain.
//!
//! A short run spends much of its time on page faults. A fixed address spares those of relocation,
//! and keeping the functions of `hot-functions.ld` together spares most of those for code.
//! `CMK_PLAIN_LINK=1` turns both off.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs, io};

/// Not every linker takes every option.
fn links_with(option: &str, folder: &Path) -> io::Result<bool> {
    let setting = |name| env::var(name).unwrap_or_default();
    fs::write(folder.join("empty.rs"), "fn main() {}")?;
    let mut rustc = Command::new(setting("RUSTC"));
    rustc.current_dir(folder).args(["empty.rs", "--target", &setting("TARGET")]);
    rustc.args(setting("CARGO_ENCODED_RUSTFLAGS").split_terminator('\x1f'));
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.arg(format!("-Clink-arg={option}")).stderr(Stdio::null());
    Ok(rustc.status()?.success())
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=hot-functions.ld");
    println!("cargo::rerun-if-env-changed=CMK_PLAIN_LINK");
    let has = |name, part| env::var(name).is_ok_and(|value| value.contains(part));
    let is_plain = has("CMK_PLAIN_LINK", "1") || has("CARGO_CFG_TARGET_FEATURE", "crt-static");
    if !has("PROFILE", "release") || !has("TARGET", "-linux-gnu") || is_plain {
        return Ok(());
    }
    let folder = env::var("OUT_DIR").map_err(io::Error::other)?;
    let script = env::current_dir()?.join("hot-functions.ld");
    for option in ["-no-pie".into(), format!("-T{}", script.display())] {
        if links_with(&option, Path::new(&folder))? {
            println!("cargo::rustc-link-arg-bins={option}");
        }
    }
    Ok(())
}
