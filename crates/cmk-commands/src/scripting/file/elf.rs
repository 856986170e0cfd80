//! `file(READ_ELF)`: the search paths in a binary's dynamic section.

use bstr::ByteSlice;
use cmk_interp::{Interp, Outcome, Stop, bail, keywords};
use cmk_values::Value;
use cmk_values::elf::{Elf, RPATH, RUNPATH};

use crate::scripting::paths::cannot;

keywords! {
    struct Options {
        rpath: Option<Value> = "RPATH",
        runpath: Option<Value> = "RUNPATH",
        error: Option<Value> = "CAPTURE_ERROR",
    }
}

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (file, (options, _)) = (interp.system_path(&arguments[0]), Options::parse(&arguments[1..]));
    let bytes = interp.host().read(&file).map_err(cannot("read", &file))?;
    let Some(elf) = Elf::new(&bytes) else {
        let message = format!("\"{file}\" is not an ELF file");
        return options
            .error
            .map(|variable| interp.set(variable, &*message))
            .ok_or(Stop::error(message));
    };
    for (variable, tag) in [(options.rpath, RPATH), (options.runpath, RUNPATH)] {
        if let Some((variable, folders)) = variable.zip(elf.dynamic_text(tag)) {
            interp.set(variable, folders.replace(":", ";"));
        }
    }
    Ok(())
}

pub fn unsupported(_: &mut Interp, _: &[Value]) -> Outcome {
    bail!(
        "file(GET_RUNTIME_DEPENDENCIES) and file(RPATH_*) work on built binaries, and cmk-eval does not implement them"
    )
}
