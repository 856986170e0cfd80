//! What compilers and linkers print, and the sources and flags that a trial's inputs come from.
//! The readers are private to their crate, so their files are compiled in here.
#![no_main]
#![allow(dead_code)]

#[path = "../../crates/cmk-toolchain/src/build/inputs/directives.rs"]
mod directives;
#[path = "../../crates/cmk-toolchain/src/probe/facts.rs"]
mod facts;
#[path = "../../crates/cmk-toolchain/src/build/flags.rs"]
mod flags;
#[path = "../../crates/cmk-toolchain/src/probe/macros.rs"]
mod macros;

use facts::Facts;

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let mut found = Facts::from_macros(text).unwrap_or_default();
    let command = facts::link_command(text);
    found.add_include_folders(text);
    found.add_link_defaults(&command);
    found.add_linker(&"ld".into(), text);
    facts::programs(text);
    facts::searched(text, "libraries");
    facts::header_folders(text);
    facts::settings_files(text);

    flags::Flags::read(&command);
    directives::Directives::read(text);
    directives::meanings(text, b"A");
});
