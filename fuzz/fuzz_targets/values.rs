//! The small grammars of values: regular expressions, math, shell words, globs, versions, lists.
#![no_main]

use cmk_values::regex::Regex;
use cmk_values::{Value, genex, glob, list, math, number, path, shell, version};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (first, second) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n').unwrap_or(0));
    if let Ok(regex) = Regex::new(first) {
        assert_eq!(regex.find(second), regex.find_linear(second, 0));
    }
    _ = math::evaluate(first);
    _ = (shell::split_unix(first), shell::split_windows(first), shell::split_program(first));
    _ = (glob::matches(first, second), number::float_prefix(first), genex::strip(first));
    _ = (version::compare(first, second), version::natural(first, second), version::components(first));
    _ = path::relative(first, second);
    assert_eq!(list::length(&Value::from(first)), list::split(&Value::from(first)).count());
});
