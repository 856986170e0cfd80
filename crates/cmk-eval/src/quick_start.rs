//! Spares the process Rust's own start-up and two shared libraries. Each of the three is about a
//! thirtieth of a short run.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::sync::Arc;

/// Does what Rust's start-up would, except to read the memory map in order to name a stack overflow.
// SAFETY: under `no_main`, nothing else has this name.
#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    // A closed stream's number would go to the next file that is opened, and output with it.
    for stream in [io::stdin().as_fd(), io::stdout().as_fd(), io::stderr().as_fd()] {
        if rustix::io::fcntl_getfd(stream).is_err() {
            std::mem::forget(File::options().read(true).write(true).open("/dev/null"));
        }
    }
    // With any handler, writing to a closed pipe is an error to pass over, and not the end.
    let _ = signal_hook::flag::register(signal_hook::consts::SIGPIPE, Arc::default());
    crate::main();
    0
}

// Of `libgcc_s`, only the unwinder is needed.
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {}

/// Of `libm`, only this is needed: by the progress bar.
// SAFETY: it has the signature and the meaning of the function that it replaces.
#[unsafe(no_mangle)]
extern "C" fn pow(base: f64, exponent: f64) -> f64 {
    libm::pow(base, exponent)
}

/// Calls to `pow` appear only after link-time optimisation, which would have dropped it.
#[used]
static KEPT: extern "C" fn(f64, f64) -> f64 = pow;
