#.rst:
# CMakeFindDependencyMacro
# ------------------------
#
# ``find_dependency(<package> [<argument>...])`` is ``find_package`` for use in a Config file.
# It passes on ``QUIET`` and ``REQUIRED``. If the dependency is missing, it marks the package
# as not found and leaves the file.

macro(find_dependency _cmk_dependency)
  # A dependency that this scope has already found, with the same arguments, is not sought again.
  set(_cmk_call "${_cmk_dependency} ${ARGN} ${${CMAKE_FIND_PACKAGE_NAME}_FIND_REQUIRED}")
  string(MD5 _cmk_call "${_cmk_call}")
  if(NOT _cmk_dependency_${_cmk_call}_found)
    set(_cmk_forwarded "")
    if(${CMAKE_FIND_PACKAGE_NAME}_FIND_QUIETLY)
      list(APPEND _cmk_forwarded QUIET)
    endif()
    if(${CMAKE_FIND_PACKAGE_NAME}_FIND_REQUIRED)
      list(APPEND _cmk_forwarded REQUIRED)
    endif()
    get_property(_cmk_was_direct GLOBAL PROPERTY _CMAKE_${_cmk_dependency}_TRANSITIVE_DEPENDENCY)
    list(APPEND _cmk_dependency_calls "${_cmk_call}" "was:${_cmk_was_direct}")

    find_package(${_cmk_dependency} ${ARGN} ${_cmk_forwarded})

    list(POP_BACK _cmk_dependency_calls _cmk_was_direct _cmk_call)
    if(NOT "${_cmk_was_direct}" STREQUAL "was:False")
      set_property(GLOBAL PROPERTY _CMAKE_${_cmk_dependency}_TRANSITIVE_DEPENDENCY TRUE)
    endif()
    if(NOT ${_cmk_dependency}_FOUND)
      set(${CMAKE_FIND_PACKAGE_NAME}_FOUND False)
      set(${CMAKE_FIND_PACKAGE_NAME}_NOT_FOUND_MESSAGE
        "${CMAKE_FIND_PACKAGE_NAME} needs ${_cmk_dependency}, which was not found.")
      return()
    endif()
    set(_cmk_dependency_${_cmk_call}_found TRUE)
  endif()
endmacro()
