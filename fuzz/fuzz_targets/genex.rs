//! Generator expressions, among a few targets.
#![no_main]

use cmk_interp::Interp;
use cmk_usage::Setting;

const TARGETS: &[u8] = br#"
add_library(leaf SHARED IMPORTED)
set_target_properties(leaf PROPERTIES IMPORTED_CONFIGURATIONS FAST IMPORTED_LOCATION_FAST /libleaf.so
  INTERFACE_COMPILE_DEFINITIONS "$<$<CONFIG:Fast>:FAST>" COMPATIBLE_INTERFACE_BOOL B)
add_library(top STATIC top.c)
add_library(ns::top ALIAS top)
target_link_libraries(top PUBLIC leaf)
set_target_properties(top PROPERTIES OUTPUT_NAME $<UPPER_CASE:top> OWN $<TARGET_PROPERTY:NAME>)
"#;

thread_local! {
    static PROJECT: Interp = cmk_fuzz::evaluate(TARGETS, &[]);
}

libfuzzer_sys::fuzz_target!(|text: &[u8]| PROJECT.with(|interp| {
    let top = interp.find_target(b"top").expect("the project makes this target");
    _ = cmk_usage::evaluate(
        interp,
        &text.into(),
        &Setting::for_target(interp, top, &"Debug".into()),
    );
}));
