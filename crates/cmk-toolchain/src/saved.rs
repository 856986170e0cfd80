//! The files in which a build folder holds what is known of the system and of each compiler.
//! Trial projects read them, as they do in CMake.

use cmk_interp::{Include, Interp, Outcome, fatal};
use cmk_values::{Value, cat, quote};

use crate::system::info_dir;

/// The text of such a file.
#[derive(Default)]
pub struct Saved(Value);

impl Saved {
    /// Adds a variable with the value that it has now.
    pub fn add(&mut self, interp: &Interp, name: impl AsRef<[u8]>) {
        self.0.push(cat!("set(", name, " ", quote::argument(&interp.value(&name)), ")\n"));
    }

    /// Sets a variable, and adds it.
    pub fn set(&mut self, interp: &mut Interp, name: impl AsRef<[u8]>, value: impl Into<Value>) {
        interp.set(&name, value);
        self.add(interp, name);
    }

    /// Makes a normal variable of whatever the name means now, and adds it.
    pub fn define(&mut self, interp: &mut Interp, name: impl AsRef<[u8]>) {
        let value = interp.value(&name);
        self.set(interp, name, value);
    }

    pub fn add_include(&mut self, file: &[u8]) {
        self.0.push(cat!("include(", quote::argument(file), ")\n"));
    }

    pub fn write(&self, interp: &Interp, file: &Value) -> Outcome {
        let host = interp.host();
        if !host.read(file).is_ok_and(|old| old == self.0)
            && let Err(error) = host.write(file, &self.0)
        {
            fatal!("cannot write {file}: {error}");
        }
        Ok(())
    }
}

pub fn system_file(interp: &Interp) -> Value {
    cat!(info_dir(interp), "/CMakeSystem.cmake")
}

pub fn compiler_file(interp: &Interp, language: &[u8]) -> Value {
    cat!(info_dir(interp), "/CMake", language, "Compiler.cmake")
}

pub fn read_if_present(interp: &mut Interp, file: &Value) -> Outcome {
    if interp.host().is_file(file) { interp.include(file, Include::NoPolicyScope) } else { Ok(()) }
}
