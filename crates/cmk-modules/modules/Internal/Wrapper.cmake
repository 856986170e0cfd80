# Reading the command line that a compiler wrapper such as mpicc would run.

include_guard(GLOBAL)
cmake_policy(VERSION 4.2)
include(Internal/Find)

# Runs the command, and sorts the flags that it prints into _cmk_includes, _cmk_definitions,
# _cmk_folders, _cmk_names (of libraries), _cmk_options and _cmk_link_flags.
function(_cmk_ask_wrapper)
  execute_process(COMMAND ${ARGN} OUTPUT_VARIABLE line ERROR_QUIET)
  separate_arguments(words UNIX_COMMAND "${line}")
  set(results _cmk_includes _cmk_definitions _cmk_folders _cmk_names _cmk_options _cmk_link_flags)
  set(patterns "^-I(.+)" "^-D(.+)" "^-L(.+)" "^-l(.+)" "^(-pthread|-fexceptions)$" "^(-pthread|-Wl,.+)$")
  foreach(result pattern IN ZIP_LISTS results patterns)
    set(${result} ${words})
    list(FILTER ${result} INCLUDE REGEX "${pattern}")
    list(TRANSFORM ${result} REPLACE "${pattern}" "\\1")
  endforeach()
  list(REMOVE_DUPLICATES _cmk_includes)
  list(REMOVE_DUPLICATES _cmk_names)
  return(PROPAGATE ${results})
endfunction()
