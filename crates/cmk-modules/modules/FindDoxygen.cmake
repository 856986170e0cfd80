#.rst:
# FindDoxygen
# -----------
#
# Finds ``doxygen``, and the components ``dot``, ``mscgen`` and ``dia``. Sets ``Doxygen_FOUND``,
# ``Doxygen_VERSION``, ``DOXYGEN_EXECUTABLE`` and ``DOXYGEN_<COMPONENT>_EXECUTABLE``, and makes
# ``Doxygen::doxygen`` and a like target for each component.
#
# ``doxygen_add_docs(<target> [<source>...] [ALL] [USE_STAMP_FILE] [WORKING_DIRECTORY <folder>]
# [COMMENT <text>] [CONFIG_FILE <file>])`` adds a target that runs it. No Doxyfile is written.

include(Internal/Find)

if(NOT Doxygen_FIND_COMPONENTS AND NOT DOXYGEN_SKIP_DOT)
  set(Doxygen_FIND_COMPONENTS dot)
endif()
list(PREPEND Doxygen_FIND_COMPONENTS doxygen)
list(REMOVE_DUPLICATES Doxygen_FIND_COMPONENTS)
set(Doxygen_FIND_REQUIRED_doxygen TRUE)

foreach(_cmk_tool IN LISTS Doxygen_FIND_COMPONENTS)
  set(Doxygen_${_cmk_tool}_FOUND FALSE)
  if(NOT _cmk_tool MATCHES "^(doxygen|dot|mscgen|dia)$")
    message(WARNING "Doxygen has no component ${_cmk_tool}.")
    continue()
  endif()
  string(TOUPPER DOXYGEN_${_cmk_tool}_EXECUTABLE _cmk_entry)
  string(REPLACE DOXYGEN_DOXYGEN DOXYGEN _cmk_entry ${_cmk_entry})
  _cmk_program_files(_cmk_folders doxygen/bin Graphviz/bin)
  _cmk_find_program(${_cmk_entry} ${_cmk_tool} PATHS ${_cmk_folders})
  if(${_cmk_entry})
    set(Doxygen_${_cmk_tool}_FOUND TRUE)
    if(NOT TARGET Doxygen::${_cmk_tool})
      _cmk_import_program(Doxygen::${_cmk_tool} "${${_cmk_entry}}")
      set_property(TARGET Doxygen::${_cmk_tool} PROPERTY IMPORTED_GLOBAL TRUE)
    endif()
  endif()
endforeach()

_cmk_program_version(Doxygen_VERSION "${DOXYGEN_EXECUTABLE}" --version)
set(DOXYGEN_VERSION ${Doxygen_VERSION})
find_package_handle_standard_args(Doxygen REQUIRED_VARS DOXYGEN_EXECUTABLE VERSION_VAR Doxygen_VERSION
  HANDLE_VERSION_RANGE HANDLE_COMPONENTS)

# Older projects read these, and paste YES or NO into a Doxyfile.
set(DOXYGEN "${DOXYGEN_EXECUTABLE}")
set(DOXYGEN_FOUND NO)
set(DOXYGEN_DOT_FOUND NO)
if(Doxygen_FOUND)
  set(DOXYGEN_FOUND YES)
endif()
if(Doxygen_dot_FOUND)
  set(DOXYGEN_DOT_FOUND YES)
  cmake_path(GET DOXYGEN_DOT_EXECUTABLE PARENT_PATH DOXYGEN_DOT_PATH)
endif()

function(doxygen_add_docs target)
  cmake_parse_arguments(arg "ALL;USE_STAMP_FILE" "WORKING_DIRECTORY;COMMENT;CONFIG_FILE" "" ${ARGN})
  if(NOT TARGET Doxygen::doxygen)
    message(FATAL_ERROR "doxygen_add_docs(${target}) needs doxygen, which was not found.")
  endif()
  if(NOT arg_CONFIG_FILE)
    set(arg_CONFIG_FILE "${CMAKE_CURRENT_BINARY_DIR}/Doxyfile.${target}")
  endif()
  if(NOT arg_WORKING_DIRECTORY)
    set(arg_WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  endif()
  set(all "")
  if(arg_ALL)
    set(all ALL)
  endif()
  add_custom_target(${target} ${all} COMMAND "${DOXYGEN_EXECUTABLE}" "${arg_CONFIG_FILE}"
    WORKING_DIRECTORY "${arg_WORKING_DIRECTORY}" VERBATIM)
endfunction()
