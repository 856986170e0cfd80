//! A regular expression on the first line, and a text after it. The two matchers must agree.
#![no_main]

use cmk_values::regex::Regex;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (pattern, text) = cmk_fuzz::halves(bytes);
    // Compiling a long pattern for the second matcher takes many times as long as all else.
    match Regex::new(pattern) {
        Ok(regex) if pattern.len() <= 24 => {
            assert_eq!(regex.find(text), regex.find_linear(text, 0))
        }
        Ok(regex) => _ = (regex.find_advancing(text, 0), regex.required_text()),
        Err(_) => {}
    }
});
