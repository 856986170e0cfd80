#.rst:
# FindZLIB
# --------
#
# Finds zlib. Sets ``ZLIB_FOUND``, ``ZLIB_VERSION``, ``ZLIB_INCLUDE_DIRS`` and
# ``ZLIB_LIBRARIES``, and makes ``ZLIB::ZLIB``. Reads ``ZLIB_ROOT`` and
# ``ZLIB_USE_STATIC_LIBS``.

include(Internal/Find)

_cmk_program_files(_cmk_folders zlib)
find_path(ZLIB_INCLUDE_DIR zlib.h HINTS ${ZLIB_ROOT} PATHS ${_cmk_folders} PATH_SUFFIXES include)
mark_as_advanced(ZLIB_INCLUDE_DIR)
if(NOT ZLIB_LIBRARY)
  set(_cmk_names z zlib zlibstatic)
  if(WIN32 AND ZLIB_USE_STATIC_LIBS)
    set(_cmk_names zs zlibstatic zlibstat zlib z)
  elseif(WIN32)
    set(_cmk_names z zlib zdll zlib1 zlibstatic zlibwapi zlibstat)
  endif()
  _cmk_find_library(ZLIB_USE_STATIC_LIBS ZLIB_LIBRARY_RELEASE NAMES ${_cmk_names} NAMES_PER_DIR
    HINTS ${ZLIB_ROOT} PATHS ${_cmk_folders} PATH_SUFFIXES lib)
  list(TRANSFORM _cmk_names APPEND d)
  _cmk_find_library(ZLIB_USE_STATIC_LIBS ZLIB_LIBRARY_DEBUG NAMES ${_cmk_names} NAMES_PER_DIR
    HINTS ${ZLIB_ROOT} PATHS ${_cmk_folders} PATH_SUFFIXES lib)
  select_library_configurations(ZLIB)
endif()

_cmk_header_macro(_cmk_version "${ZLIB_INCLUDE_DIR}/zlib.h" ZLIB_VERSION)
if("${_cmk_version}" MATCHES "^([0-9]+)\\.([0-9]+)(\\.([0-9]+))?(\\.([0-9]+))?")
  set(ZLIB_VERSION "${CMAKE_MATCH_0}")
  set(ZLIB_VERSION_STRING "${CMAKE_MATCH_0}")
  set(_cmk_parts MAJOR 1 MINOR 2 PATCH 4)
  while(_cmk_parts)
    list(POP_FRONT _cmk_parts _cmk_part _cmk_group)
    set(ZLIB_VERSION_${_cmk_part} "${CMAKE_MATCH_${_cmk_group}}")
    set(ZLIB_${_cmk_part}_VERSION "${CMAKE_MATCH_${_cmk_group}}")
  endwhile()
  set(ZLIB_VERSION_TWEAK "${CMAKE_MATCH_6}")
endif()

find_package_handle_standard_args(ZLIB REQUIRED_VARS ZLIB_LIBRARY ZLIB_INCLUDE_DIR
  VERSION_VAR ZLIB_VERSION HANDLE_COMPONENTS)

if(ZLIB_FOUND)
  set(ZLIB_INCLUDE_DIRS "${ZLIB_INCLUDE_DIR}")
  set(ZLIB_LIBRARIES ${ZLIB_LIBRARY})
  _cmk_import(ZLIB::ZLIB CONFIGS ZLIB_LIBRARY INCLUDE ${ZLIB_INCLUDE_DIRS})
endif()
