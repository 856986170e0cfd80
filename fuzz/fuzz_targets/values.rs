//! The small grammars of values: JSON, ELF, math, shell words, globs, versions, paths and lists.
#![no_main]

use cmk_values::elf::{Elf, SONAME};
use cmk_values::items::Order;
use cmk_values::{Value, genex, glob, json, lexical, list, math, number, path, shell, version};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(value) = json::parse(bytes) {
        assert!(json::parse(json::render(&value).as_bytes()).is_ok());
    }
    _ = Elf::new(bytes).map(|elf| elf.dynamic_text(SONAME));

    let (first, second) = cmk_fuzz::halves(bytes);
    _ = math::evaluate(first);
    _ = (shell::split_unix(first), shell::split_windows(first), shell::split_program(first));
    _ = (glob::matches(first, second), number::float_prefix(first), genex::strip(first));
    _ = (version::compare(first, second), version::components(first));
    _ = (path::relative(first, second), lexical::relative(first, second), lexical::normal(first));

    let mut items: Vec<_> = list::split(&Value::from(first)).collect();
    assert_eq!(list::length(&Value::from(first)), items.len());
    // Sorting panics on an order that is not total.
    let mut order = Order::default();
    order.choose("COMPARE", "NATURAL").expect("SORT has this option");
    order.sort(&mut items);
});
