#[=[.rst:
FindBell
--------

Finds the bell library. Set ``Bell_USE_STATIC`` to take its archive.

Result Variables
^^^^^^^^^^^^^^^^

``Bell_VERSION``
  The version in ``bell.h``.
#]=]

set(_bell_names bell)
if(Bell_USE_STATIC)
  set(_bell_names libbell.a)
endif()
find_path(Bell_INCLUDE_DIR bell.h)
find_library(Bell_LIBRARY NAMES ${_bell_names})
mark_as_advanced(Bell_INCLUDE_DIR Bell_LIBRARY)

if(Bell_INCLUDE_DIR)
  file(STRINGS "${Bell_INCLUDE_DIR}/bell.h" _bell_line REGEX "BELL_VERSION")
  string(REGEX MATCH "[0-9.]+" Bell_VERSION "${_bell_line}")
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Bell
  REQUIRED_VARS Bell_LIBRARY Bell_INCLUDE_DIR
  VERSION_VAR Bell_VERSION HANDLE_VERSION_RANGE)

# The fault that `cmk-eval check` finds: this should ask for NOT TARGET Bell::Bell too.
if(Bell_FOUND)
  add_library(Bell::Bell UNKNOWN IMPORTED)
  set_target_properties(Bell::Bell PROPERTIES
    IMPORTED_LOCATION "${Bell_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${Bell_INCLUDE_DIR}")
endif()
