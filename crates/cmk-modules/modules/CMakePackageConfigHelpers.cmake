#.rst:
# CMakePackageConfigHelpers
# -------------------------
#
# Writes the two files by which ``find_package()`` knows a package.
#
# ``configure_package_config_file(<template> <file> INSTALL_DESTINATION <folder> [PATH_VARS <name>...] [INSTALL_PREFIX <prefix>] [NO_SET_AND_CHECK_MACRO] [NO_CHECK_REQUIRED_COMPONENTS_MACRO])``
#   Fills in a template's ``@name@`` marks. ``@PACKAGE_INIT@`` becomes code that sets
#   ``PACKAGE_PREFIX_DIR`` from the file's own place, and defines ``set_and_check()`` and
#   ``check_required_components()``. For each of ``PATH_VARS``, ``@PACKAGE_<name>@`` becomes that
#   folder in a form that moves with the package.
#
# ``write_basic_package_version_file(<file> [VERSION <version>] COMPATIBILITY <rule> [ARCH_INDEPENDENT])``
#   Writes a version file. The rules are ``AnyNewerVersion``, ``SameMajorVersion``,
#   ``SameMinorVersion`` and ``ExactVersion``.

cmake_policy(VERSION 3.25)
include("${CMAKE_CURRENT_LIST_DIR}/WriteBasicConfigVersionFile.cmake")

function(write_basic_package_version_file)
  write_basic_config_version_file(${ARGN})
endfunction()

# The template sees this function's variables, so all of its own start with `_package_`.
function(configure_package_config_file _package_template _package_file)
  cmake_parse_arguments(PARSE_ARGV 2 _package
    "NO_SET_AND_CHECK_MACRO;NO_CHECK_REQUIRED_COMPONENTS_MACRO"
    "INSTALL_DESTINATION;INSTALL_PREFIX" "PATH_VARS")
  if(DEFINED _package_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "A Config file has no options named ${_package_UNPARSED_ARGUMENTS}")
  elseif(NOT _package_INSTALL_DESTINATION)
    message(FATAL_ERROR "A Config file needs the INSTALL_DESTINATION that it will have")
  elseif(NOT DEFINED _package_INSTALL_PREFIX)
    get_filename_component(_package_INSTALL_PREFIX "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE
      BASE_DIR "${CMAKE_BINARY_DIR}")
  elseif(NOT IS_ABSOLUTE "${_package_INSTALL_PREFIX}")
    message(FATAL_ERROR "INSTALL_PREFIX must be absolute, unlike ${_package_INSTALL_PREFIX}")
  endif()

  foreach(_package_name IN LISTS _package_PATH_VARS)
    if(NOT DEFINED ${_package_name})
      message(FATAL_ERROR "${_package_name} is in PATH_VARS, but is not set")
    elseif(IS_ABSOLUTE "${${_package_name}}")
      string(REPLACE "${_package_INSTALL_PREFIX}" "\${PACKAGE_PREFIX_DIR}"
        PACKAGE_${_package_name} "${${_package_name}}")
    else()
      set(PACKAGE_${_package_name} "\${PACKAGE_PREFIX_DIR}/${${_package_name}}")
    endif()
  endforeach()

  cmake_path(ABSOLUTE_PATH _package_INSTALL_DESTINATION BASE_DIRECTORY "${_package_INSTALL_PREFIX}")
  file(RELATIVE_PATH PACKAGE_RELATIVE_PATH "${_package_INSTALL_DESTINATION}" "${_package_INSTALL_PREFIX}")
  set(PACKAGE_INIT
    "get_filename_component(PACKAGE_PREFIX_DIR \"\${CMAKE_CURRENT_LIST_DIR}/${PACKAGE_RELATIVE_PATH}\" ABSOLUTE)\n")
  if(NOT _package_NO_SET_AND_CHECK_MACRO)
    string(APPEND PACKAGE_INIT [[

macro(set_and_check _name _path)
  if(NOT EXISTS "${_path}")
    message(FATAL_ERROR "${_name} should be ${_path}, but there is nothing at that path.")
  endif()
  set(${_name} "${_path}")
endmacro()
]])
  endif()
  if(NOT _package_NO_CHECK_REQUIRED_COMPONENTS_MACRO)
    string(APPEND PACKAGE_INIT [[

macro(check_required_components _package)
  foreach(_part IN LISTS ${_package}_FIND_COMPONENTS)
    if(${_package}_FIND_REQUIRED_${_part} AND NOT ${_package}_${_part}_FOUND)
      set(${_package}_FOUND FALSE)
    endif()
  endforeach()
endmacro()
]])
  endif()
  configure_file("${_package_template}" "${_package_file}" @ONLY)
endfunction()

function(generate_apple_platform_selection_file)
  message(FATAL_ERROR "generate_apple_platform_selection_file() is not in cmk-eval's embedded "
    "modules; name a CMake's own with --cmake-root")
endfunction()

function(generate_apple_architecture_selection_file)
  message(FATAL_ERROR "generate_apple_architecture_selection_file() is not in cmk-eval's embedded "
    "modules; name a CMake's own with --cmake-root")
endfunction()
