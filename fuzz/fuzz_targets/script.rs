//! The whole evaluator: references, conditions and the arguments of every command.
#![no_main]

libfuzzer_sys::fuzz_target!(|code: &[u8]| drop(cmk_fuzz::evaluate(code, &[])));
