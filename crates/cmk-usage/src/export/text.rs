//! The words of an export file.

use bstr::ByteSlice;
use cmk_interp::TargetKind;
use cmk_values::{Value, cat, list, quote};

use super::PREFIX;
use super::description::{Description, Exported, Headers};
use crate::template::fill;

const HEADING: &str = "# Imported targets. Written by cmk-eval; changes will be lost.\n\n";

/// `@TARGETS@` are those that the file makes. A second inclusion does nothing.
const GUARD: &str = r#"set(_export_new "")
set(_export_known "")
foreach(_export_target IN ITEMS @TARGETS@)
  if(TARGET "${_export_target}")
    list(APPEND _export_known "${_export_target}")
  else()
    list(APPEND _export_new "${_export_target}")
  endif()
endforeach()
if(NOT "${_export_known}" STREQUAL "" AND NOT "${_export_new}" STREQUAL "")
  message(FATAL_ERROR "${CMAKE_CURRENT_LIST_FILE} makes its targets together, but "
    "[${_export_known}] exist already and [${_export_new}] do not.")
endif()
unset(_export_target)
unset(_export_known)
if("${_export_new}" STREQUAL "")
  unset(_export_new)
  return()
endif()
unset(_export_new)

"#;

/// `@FILES@` are those that the targets stand for.
const FILE_CHECK: &str = r#"foreach(_export_file IN ITEMS @FILES@)
  if(NOT EXISTS "${_export_file}")
    message(FATAL_ERROR "The installation is not whole: ${_export_file} is missing, and "
      "${CMAKE_CURRENT_LIST_FILE} names it.")
  endif()
endforeach()
unset(_export_file)
"#;

/// `@TARGETS@` come from the project's other export files.
const TARGET_CHECK: &str = r#"foreach(_export_target IN ITEMS @TARGETS@)
  if(NOT TARGET "${_export_target}")
    set(_export_fault "${CMAKE_CURRENT_LIST_FILE} needs the target ${_export_target}, which nothing has made.")
    if(NOT CMAKE_FIND_PACKAGE_NAME)
      message(FATAL_ERROR "${_export_fault}")
    endif()
    set("${CMAKE_FIND_PACKAGE_NAME}_FOUND" FALSE)
    set("${CMAKE_FIND_PACKAGE_NAME}_NOT_FOUND_MESSAGE" "${_export_fault}")
  endif()
endforeach()
unset(_export_target)
unset(_export_fault)

"#;

/// From 4.2 on, a dependency that is missing also ends the files that included this one.
const DEPENDENCY: &str = "if(CMAKE_VERSION VERSION_LESS 4.2 OR NOT DEFINED CMAKE_FIND_PACKAGE_NAME)
  find_dependency(@ARGUMENTS@)
else()
  find_dependency(@ARGUMENTS@ UNWIND_INCLUDE)
endif()
";

const CONFIGURATIONS: &str = r#"file(GLOB _export_configurations "${CMAKE_CURRENT_LIST_DIR}/@STEM@-*.cmake")
foreach(_export_configuration IN LISTS _export_configurations)
  include("${_export_configuration}")
endforeach()
unset(_export_configuration)
unset(_export_configurations)
unset(_IMPORT_PREFIX)

"#;

const FILE_SET: &str = "if(CMAKE_VERSION VERSION_LESS 3.23)
  set_property(TARGET @TARGET@ APPEND PROPERTY INTERFACE_INCLUDE_DIRECTORIES @FOLDERS@)
else()
  target_sources(@TARGET@ INTERFACE FILE_SET @SET@ TYPE HEADERS
    BASE_DIRS @FOLDERS@
    FILES @FILES@)
endif()
";

const ADD_CONFIGURATION: &str =
    "set_property(TARGET @TARGET@ APPEND PROPERTY IMPORTED_CONFIGURATIONS @NAME@)\n";

pub enum Prefix {
    Fixed(Value),
    /// The way up from the file's folder.
    Above(Value),
}

/// Everything is plain text but the prefix.
fn argument(value: &[u8]) -> Value {
    quote::argument(value).replace(cat!("\\", PREFIX), PREFIX).into()
}

fn arguments<'a>(values: impl IntoIterator<Item = &'a Value>) -> Value {
    list::join_with(values.into_iter().map(|it| argument(it)), b" ")
}

fn set_properties<'a>(
    target: &Value,
    properties: impl Iterator<Item = (Value, &'a Value)>,
) -> Value {
    let lines =
        properties.map(|(name, value)| cat!("  ", argument(&name), " ", argument(value), "\n"));
    match list::join_with(lines, b"") {
        lines if lines.is_empty() => lines,
        lines => cat!("set_target_properties(", argument(target), " PROPERTIES\n", lines, ")\n"),
    }
}

fn target(target: &Exported) -> Value {
    let name = argument(&target.name);
    let mut text = match target.kind {
        TargetKind::Executable => cat!("add_executable(", name, " IMPORTED)\n"),
        kind => {
            let kind = kind.name().trim_end_matches("_LIBRARY");
            cat!("add_library(", name, " ", kind, " IMPORTED)\n")
        }
    };
    text.push(set_properties(
        &target.name,
        target.properties.iter().map(|(name, it)| (name.clone(), it)),
    ));
    for Headers { name: set, folders, files } in &target.headers {
        let (set, folders, files) = (argument(set), arguments(folders), arguments(files));
        let values = [("TARGET", &*name), ("SET", &set), ("FOLDERS", &folders), ("FILES", &files)];
        text.push(fill(FILE_SET, &values));
    }
    cat!(text, "\n")
}

fn configuration(description: &Description) -> Value {
    let (config, mut text) = (&description.config, Value::new());
    for target in description.targets.iter().filter(|it| !it.per_config.is_empty()) {
        let (name, listed) = (argument(&target.name), argument(config));
        text.push(fill(ADD_CONFIGURATION, &[("TARGET", &name), ("NAME", &listed)]));
        let properties =
            target.per_config.iter().map(|(name, value)| (cat!(name, "_", config), value));
        text.push(cat!(set_properties(&target.name, properties), "\n"));
    }
    text
}

/// The file around `before` and `after`, which stand on either side of the targets.
fn whole(description: &Description, before: &[u8], after: &[u8]) -> Value {
    let mut text = Value::from(HEADING);
    if !description.dependencies.is_empty() {
        text.push("include(CMakeFindDependencyMacro)\n");
    }
    for dependency in &description.dependencies {
        text.push(fill(DEPENDENCY, &[("ARGUMENTS", &arguments(dependency))]));
    }
    let names = description.targets.iter().map(|it| &it.name);
    text.push(fill(GUARD, &[("TARGETS", &arguments(names))]));
    text.push(cat!("cmake_policy(PUSH)\ncmake_policy(VERSION 3.5...4.0)\n\n", before));
    description.targets.iter().for_each(|it| text.push(target(it)));
    text.push(after);
    if !description.from_other_sets.is_empty() {
        text.push(fill(TARGET_CHECK, &[("TARGETS", &arguments(&description.from_other_sets))]));
    }
    cat!(text, "cmake_policy(POP)\n")
}

pub fn for_build_tree(description: &Description) -> Value {
    whole(description, b"", &configuration(description))
}

/// The main file, and the one for the configuration if any target has a file.
pub fn for_installation(
    description: &Description,
    prefix: &Prefix,
    stem: &[u8],
) -> (Value, Option<Value>) {
    let find_prefix = match prefix {
        Prefix::Fixed(folder) => cat!("set(_IMPORT_PREFIX ", argument(folder), ")\n\n"),
        Prefix::Above(up) => cat!(
            "get_filename_component(_IMPORT_PREFIX \"${CMAKE_CURRENT_LIST_DIR}/",
            up,
            "\" ABSOLUTE)\n",
            "if(_IMPORT_PREFIX STREQUAL \"/\")\n  set(_IMPORT_PREFIX \"\")\nendif()\n\n",
        ),
    };
    let stem = quote::argument(stem);
    let main = whole(
        description,
        &find_prefix,
        &fill(CONFIGURATIONS, &[("STEM", &stem[1..stem.len() - 1])]),
    );
    let files: Vec<_> = description
        .targets
        .iter()
        .filter_map(|it| {
            it.per_config.get("IMPORTED_LOCATION").or(it.per_config.get("IMPORTED_OBJECTS"))
        })
        .flat_map(Value::items)
        .collect();
    let check = fill(FILE_CHECK, &[("FILES", &arguments(&files))]);
    (main, (!files.is_empty()).then(|| cat!(HEADING, configuration(description), check)))
}
