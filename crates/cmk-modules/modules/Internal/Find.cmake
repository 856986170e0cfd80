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

# Makes an imported library unless it is there. CONFIGS names a stem whose _RELEASE and _DEBUG
# variables hold the files for those configurations.
function(_cmk_import target)
  cmake_parse_arguments(PARSE_ARGV 1 _cmk "" "FILE;CONFIGS;LANGUAGE" "INCLUDE;LINK;OPTIONS")
  if(TARGET ${target})
    return()
  elseif(_cmk_FILE OR _cmk_CONFIGS)
    add_library(${target} UNKNOWN IMPORTED)
  else()
    add_library(${target} INTERFACE IMPORTED)
  endif()
  set(_cmk_keys FILE LANGUAGE INCLUDE LINK OPTIONS)
  set(_cmk_properties IMPORTED_LOCATION IMPORTED_LINK_INTERFACE_LANGUAGES
    INTERFACE_INCLUDE_DIRECTORIES INTERFACE_LINK_LIBRARIES INTERFACE_COMPILE_OPTIONS)
  foreach(_cmk_key _cmk_property IN ZIP_LISTS _cmk_keys _cmk_properties)
    if(_cmk_${_cmk_key})
      set_property(TARGET ${target} PROPERTY ${_cmk_property} ${_cmk_${_cmk_key}})
    endif()
  endforeach()
  foreach(_cmk_config RELEASE DEBUG)
    if(_cmk_CONFIGS AND ${_cmk_CONFIGS}_${_cmk_config})
      set_property(TARGET ${target} APPEND PROPERTY IMPORTED_CONFIGURATIONS ${_cmk_config})
      set_property(TARGET ${target} PROPERTY IMPORTED_LOCATION_${_cmk_config} "${${_cmk_CONFIGS}_${_cmk_config}}")
    endif()
  endforeach()
endfunction()

# find_library(), for static libraries alone if <switch> is on.
function(_cmk_find_library switch)
  if(${switch})
    set(CMAKE_FIND_LIBRARY_SUFFIXES .a)
  endif()
  find_library(${ARGN})
  mark_as_advanced(${ARGV1})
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
