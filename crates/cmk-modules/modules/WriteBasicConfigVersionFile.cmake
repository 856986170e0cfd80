#.rst:
# WriteBasicConfigVersionFile
# ---------------------------
#
# ``write_basic_config_version_file()`` is the older name of
# ``write_basic_package_version_file()``; see CMakePackageConfigHelpers.

cmake_policy(VERSION 3.25)

function(write_basic_config_version_file file)
  cmake_parse_arguments(PARSE_ARGV 1 arg "ARCH_INDEPENDENT" "VERSION;COMPATIBILITY" "")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "A version file has no options named ${arg_UNPARSED_ARGUMENTS}")
  endif()
  set(version "${arg_VERSION}")
  if(version STREQUAL "")
    set(version "${PROJECT_VERSION}")
  endif()
  if(version STREQUAL "")
    message(FATAL_ERROR "A version file needs a VERSION, here or in project()")
  endif()

  # A mode is the number of leading parts that a request must share with the package.
  set(modes AnyNewerVersion SameMajorVersion SameMinorVersion ExactVersion)
  list(FIND modes "${arg_COMPATIBILITY}" shared)
  if(shared EQUAL -1)
    list(JOIN modes ", " modes)
    message(FATAL_ERROR "COMPATIBILITY is one of ${modes}, not \"${arg_COMPATIBILITY}\"")
  endif()

  # The versions from `first` up to, but without, `next` share those parts.
  string(REGEX MATCH "^[0-9.]*" numbers "${version}")
  string(REGEX MATCHALL "[0-9]+" parts "${numbers}")
  list(TRANSFORM parts REPLACE "^0+([1-9][0-9]*|0)$" "\\1")
  set(first "")
  set(next "")
  if(shared GREATER 0 AND NOT parts STREQUAL "")
    list(SUBLIST parts 0 ${shared} parts)
    list(JOIN parts "." first)
    list(POP_BACK parts last)
    math(EXPR last "${last} + 1")
    list(APPEND parts ${last})
    list(JOIN parts "." next)
  endif()

  set(pointer_size "${CMAKE_SIZEOF_VOID_P}")
  if(arg_ARCH_INDEPENDENT)
    set(pointer_size "")
  endif()
  configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/Internal/ConfigVersion.cmake.in" "${file}"
    @ONLY NO_SOURCE_PERMISSIONS)
endfunction()
