//! Commands that describe a project: targets, properties, tests and installation.

mod custom;
mod directory;
mod export;
mod file_generate;

mod generate;
mod install;
mod package_info;
mod print;
mod properties;
mod removed;
mod sources;
mod subdirectory;
mod targets;
mod test_driver;
mod testing;
mod tooling;

use cmk_interp::{Builtin, Interp};
use cmk_values::{Value, path};
pub use custom::may_be_built;
pub(crate) use file_generate::file_generate;
pub use generate::generate;

const SCRIPTABLE: &[(&str, Builtin)] = &[
    ("build_name", removed::build_name),
    ("get_cmake_property", properties::get_cmake_property),
    ("get_directory_property", properties::get_directory_property),
    ("get_property", properties::get_property),
    ("set_directory_properties", properties::set_directory_properties),
    ("set_property", properties::set_property),
    ("use_mangled_mesa", removed::use_mangled_mesa),
];

const PROJECT_ONLY: &[(&str, Builtin)] = &[
    ("add_compile_definitions", directory::add_compile_definitions),
    ("add_compile_options", directory::add_compile_options),
    ("add_custom_command", custom::add_custom_command),
    ("add_custom_target", custom::add_custom_target),
    ("add_definitions", directory::add_definitions),
    ("add_dependencies", targets::add_dependencies),
    ("add_executable", targets::add_executable),
    ("add_library", targets::add_library),
    ("add_link_options", directory::add_link_options),
    ("add_subdirectory", subdirectory::add_subdirectory),
    ("add_test", testing::add_test),
    ("aux_source_directory", tooling::aux_source_directory),
    ("build_command", testing::build_command),
    ("cmake_file_api", tooling::cmake_file_api),
    ("cmake_instrumentation", tooling::cmake_instrumentation),
    ("create_test_sourcelist", test_driver::create_test_sourcelist),
    ("define_property", properties::define_property),
    ("enable_testing", testing::enable_testing),
    ("export", export::export),
    ("export_library_dependencies", removed::export_library_dependencies),
    ("fltk_wrap_ui", tooling::fltk_wrap_ui),
    ("get_source_file_property", properties::get_source_file_property),
    ("get_target_property", properties::get_target_property),
    ("get_test_property", properties::get_test_property),
    ("include_directories", directory::include_directories),
    ("include_external_msproject", tooling::include_external_msproject),
    ("include_regular_expression", directory::include_regular_expression),
    ("install", install::install),
    ("install_files", install::install_files),
    ("install_programs", install::install_programs),
    ("install_targets", install::install_targets),
    ("link_directories", directory::link_directories),
    ("link_libraries", directory::link_libraries),
    ("load_command", removed::load_command),
    ("output_required_files", removed::output_required_files),
    ("qt_wrap_cpp", tooling::qt_wrap_cpp),
    ("qt_wrap_ui", tooling::qt_wrap_ui),
    ("remove_definitions", directory::remove_definitions),
    ("set_source_files_properties", properties::set_source_files_properties),
    ("set_target_properties", properties::set_target_properties),
    ("set_tests_properties", properties::set_tests_properties),
    ("source_group", tooling::source_group),
    ("subdir_depends", removed::subdir_depends),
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
    ("utility_source", removed::utility_source),
    ("variable_requires", removed::variable_requires),
];

pub fn register(interp: &mut Interp) {
    interp.set_printer(print::run);
    SCRIPTABLE.iter().for_each(|&(name, run)| interp.add_command(name, run));
    PROJECT_ONLY.iter().for_each(|&(name, run)| interp.add_project_command(name, run));
}

fn has_expression(text: &[u8]) -> bool {
    memchr::memmem::find(text, b"$<").is_some_and(|at| text[at..].contains(&b'>'))
}

/// A path under `base`, unless it is absolute or a generator expression may make it so.
fn rooted(base: &Value, path: &Value) -> Value {
    if path.starts_with(b"$<") && has_expression(path) {
        path.clone()
    } else {
        path::under(base, path)
    }
}
