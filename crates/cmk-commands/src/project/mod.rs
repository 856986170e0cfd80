//! Commands that describe a project: targets, properties, tests and installation.

mod directory;
mod properties;
mod sources;
mod subdirectory;
mod targets;

use cmk_interp::{Builtin, Interp};
pub use cmk_usage::target_property;
use cmk_values::Value;
pub use targets::create_target;

const SCRIPTABLE: &[(&str, Builtin)] = &[
    ("get_cmake_property", properties::get_cmake_property),
    ("get_directory_property", properties::get_directory_property),
    ("get_property", properties::get_property),
    ("set_directory_properties", properties::set_directory_properties),
    ("set_property", properties::set_property),
];

const PROJECT_ONLY: &[(&str, Builtin)] = &[
    ("add_compile_definitions", directory::add_compile_definitions),
    ("add_compile_options", directory::add_compile_options),
    ("add_definitions", directory::add_definitions),
    ("add_dependencies", targets::add_dependencies),
    ("add_executable", targets::add_executable),
    ("add_library", targets::add_library),
    ("add_link_options", directory::add_link_options),
    ("add_subdirectory", subdirectory::add_subdirectory),
    ("define_property", properties::define_property),
    ("get_source_file_property", properties::get_source_file_property),
    ("get_target_property", properties::get_target_property),
    ("get_test_property", properties::get_test_property),
    ("include_directories", directory::include_directories),
    ("include_regular_expression", directory::include_regular_expression),
    ("link_directories", directory::link_directories),
    ("link_libraries", directory::link_libraries),
    ("remove_definitions", directory::remove_definitions),
    ("set_source_files_properties", properties::set_source_files_properties),
    ("set_target_properties", properties::set_target_properties),
    ("set_tests_properties", properties::set_tests_properties),
    ("subdirs", subdirectory::subdirs),
    ("target_compile_definitions", targets::target_compile_definitions),
    ("target_compile_features", targets::target_compile_features),
    ("target_compile_options", targets::target_compile_options),
    ("target_include_directories", targets::target_include_directories),
    ("target_link_directories", targets::target_link_directories),
    ("target_link_libraries", targets::target_link_libraries),
    ("target_link_options", targets::target_link_options),
    ("target_precompile_headers", targets::target_precompile_headers),
    ("target_sources", targets::target_sources),
];

pub fn register(interp: &mut Interp) {
    SCRIPTABLE.iter().for_each(|&(name, run)| interp.add_command(name, run));
    PROJECT_ONLY.iter().for_each(|&(name, run)| interp.add_project_command(name, run));
}

fn has_expression(text: &[u8]) -> bool {
    memchr::memmem::find(text, b"$<").is_some_and(|at| text[at..].contains(&b'>'))
}

/// A path under `base`, unless it is absolute or a generator expression may make it so.
fn rooted(base: &Value, path: &Value) -> Value {
    if path.starts_with(b"$<") { path.clone() } else { cmk_values::path::under(base, path) }
}
