# What the embedded Find modules share.

include_guard(GLOBAL)
cmake_policy(VERSION 4.2)
include("${CMAKE_CURRENT_LIST_DIR}/../FindPackageHandleStandardArgs.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/../SelectLibraryConfigurations.cmake")

# Sets <result> to what a header defines <macro> as, without quotes; unsets it if it does not.
function(_cmk_header_macro result header macro)
  unset(${result} PARENT_SCOPE)
  if(EXISTS "${header}")
    set(pattern "^[ \t]*#[ \t]*define[ \t]+${macro}[ \t]+")
    file(STRINGS "${header}" line REGEX "${pattern}" LIMIT_COUNT 1)
    if(line MATCHES "${pattern}(\"([^\"]*)\"|([^\"/]*[^\"/ \t]))")
      set(${result} "${CMAKE_MATCH_2}${CMAKE_MATCH_3}" PARENT_SCOPE)
    endif()
  endif()
endfunction()

# Sets <result> to the values of several macros, with dots between them.
function(_cmk_header_version result header)
  set(parts "")
  foreach(macro IN LISTS ARGN)
    _cmk_header_macro(part "${header}" ${macro})
    list(APPEND parts ${part})
  endforeach()
  list(JOIN parts . parts)
  set(${result} ${parts} PARENT_SCOPE)
endfunction()

# Makes an imported library unless it is there. CONFIGS names a stem whose _RELEASE and _DEBUG
# variables hold the files for those configurations, and CONFIG_LANGUAGE is the language of each.
function(_cmk_import target)
  cmake_parse_arguments(PARSE_ARGV 1 _cmk "" "FILE;CONFIGS;LANGUAGE;CONFIG_LANGUAGE;TYPE"
    "INCLUDE;LINK;OPTIONS;DEFINE;LINK_OPTIONS")
  if(TARGET ${target})
    return()
  elseif(NOT _cmk_FILE AND NOT _cmk_CONFIGS)
    set(_cmk_TYPE INTERFACE)
  elseif(NOT _cmk_TYPE)
    set(_cmk_TYPE UNKNOWN)
  endif()
  add_library(${target} ${_cmk_TYPE} IMPORTED)
  # A list with a library for each configuration is no file.
  if(_cmk_FILE MATCHES "^(optimized|debug);")
    set(_cmk_FILE "")
    set(_cmk_LANGUAGE "")
  endif()
  set(_cmk_keys FILE LANGUAGE INCLUDE LINK OPTIONS DEFINE LINK_OPTIONS)
  set(_cmk_properties IMPORTED_LOCATION IMPORTED_LINK_INTERFACE_LANGUAGES INTERFACE_INCLUDE_DIRECTORIES
    INTERFACE_LINK_LIBRARIES INTERFACE_COMPILE_OPTIONS INTERFACE_COMPILE_DEFINITIONS INTERFACE_LINK_OPTIONS)
  foreach(_cmk_key _cmk_property IN ZIP_LISTS _cmk_keys _cmk_properties)
    if(_cmk_${_cmk_key})
      set_property(TARGET ${target} PROPERTY ${_cmk_property} ${_cmk_${_cmk_key}})
    endif()
  endforeach()
  foreach(_cmk_config RELEASE DEBUG)
    if(_cmk_CONFIGS AND ${_cmk_CONFIGS}_${_cmk_config})
      set_property(TARGET ${target} APPEND PROPERTY IMPORTED_CONFIGURATIONS ${_cmk_config})
      set_property(TARGET ${target} PROPERTY IMPORTED_LOCATION_${_cmk_config} "${${_cmk_CONFIGS}_${_cmk_config}}")
      set_property(TARGET ${target} PROPERTY IMPORTED_LINK_INTERFACE_LANGUAGES_${_cmk_config} ${_cmk_CONFIG_LANGUAGE})
    endif()
  endforeach()
  # A library that the user names belongs to no configuration.
  if(_cmk_CONFIGS AND NOT _cmk_FILE AND NOT ${_cmk_CONFIGS}_RELEASE AND NOT ${_cmk_CONFIGS}_DEBUG)
    set_property(TARGET ${target} PROPERTY IMPORTED_LOCATION "${${_cmk_CONFIGS}}")
  endif()
endfunction()

function(_cmk_import_program target file)
  if(file AND NOT TARGET ${target})
    add_executable(${target} IMPORTED)
    set_property(TARGET ${target} PROPERTY IMPORTED_LOCATION "${file}")
  endif()
endfunction()

# find_path(), for an advanced entry.
function(_cmk_find_header)
  find_path(${ARGN})
  mark_as_advanced(${ARGV0})
endfunction()

# Sets <stem>_LIBRARY and <stem>_LIBRARIES. Unless the user has named a file, it looks for a release
# library, and for a debug one whose name ends in `d`. Further arguments go to find_library().
macro(_cmk_find_configurations stem name)
  if(NOT ${stem}_LIBRARY)
    _cmk_find_library(${stem}_USE_STATIC_LIBS ${stem}_LIBRARY_RELEASE NAMES ${name} ${ARGN})
    _cmk_find_library(${stem}_USE_STATIC_LIBS ${stem}_LIBRARY_DEBUG NAMES ${name}d)
    select_library_configurations(${stem})
  endif()
  set(${stem}_LIBRARIES ${${stem}_LIBRARY})
endmacro()

# find_library(), for static libraries alone if <switch> is on.
function(_cmk_find_library switch)
  if(${switch} AND WIN32)
    # A .lib may be either kind, so there a static library is only preferred.
    list(PREPEND CMAKE_FIND_LIBRARY_SUFFIXES .lib .a)
  elseif(${switch})
    set(CMAKE_FIND_LIBRARY_SUFFIXES .a)
  endif()
  find_library(${ARGN})
  mark_as_advanced(${ARGV1})
endfunction()

# Sets <result> to the further arguments if the target is Windows, and else to nothing.
function(_cmk_on_windows result)
  set(${result} "" PARENT_SCOPE)
  if(WIN32)
    set(${result} ${ARGN} PARENT_SCOPE)
  endif()
endfunction()

# Sets <result> to the folders where a Windows installer may have put one of the names.
function(_cmk_program_files result)
  set(folders "")
  foreach(variable ProgramFiles "ProgramFiles(x86)")
    if(CMAKE_HOST_WIN32 AND DEFINED "ENV{${variable}}")
      file(TO_CMAKE_PATH "$ENV{${variable}}" root)
      list(TRANSFORM ARGN PREPEND "${root}/" OUTPUT_VARIABLE more)
      list(APPEND folders ${more})
    endif()
  endforeach()
  set(${result} "${folders}" PARENT_SCOPE)
endfunction()

# Asks pkg-config, if there is one, for hints on where a package is.
macro(_cmk_ask_pkg_config prefix module)
  find_package(PkgConfig QUIET)
  if(PkgConfig_FOUND)
    pkg_check_modules(${prefix} QUIET ${module})
  endif()
endmacro()

# Sets <result> to whether a program that calls <symbol> links with the given libraries.
function(_cmk_links result symbol)
  include(CheckFunctionExists)
  set(CMAKE_REQUIRED_LIBRARIES ${ARGN})
  set(CMAKE_REQUIRED_QUIET ${${CMAKE_FIND_PACKAGE_NAME}_FIND_QUIETLY})
  check_function_exists(${symbol} ${result})
endfunction()

# Sets <result> to the first dotted number that a program prints; unsets it if there is none.
function(_cmk_program_version result program)
  unset(${result} PARENT_SCOPE)
  if(program)
    execute_process(COMMAND "${program}" ${ARGN} OUTPUT_VARIABLE banner ERROR_QUIET)
    if(banner MATCHES "[0-9]+(\\.[0-9]+)+")
      set(${result} "${CMAKE_MATCH_0}" PARENT_SCOPE)
    endif()
  endif()
endfunction()

# find_program(), for an advanced entry.
function(_cmk_find_program)
  find_program(${ARGN})
  mark_as_advanced(${ARGV0})
endfunction()
