#.rst:
# FindPNG
# -------
#
# Finds libpng, and the zlib that it needs. Sets ``PNG_FOUND``, ``PNG_VERSION``,
# ``PNG_INCLUDE_DIRS`` and ``PNG_LIBRARIES``, and makes ``PNG::PNG``.

include(Internal/Find)

set(_cmk_quiet "")
if(PNG_FIND_QUIETLY)
  set(_cmk_quiet QUIET)
endif()
find_package(ZLIB ${_cmk_quiet})
if(ZLIB_FOUND)
  _cmk_find_header(PNG_PNG_INCLUDE_DIR png.h PATH_SUFFIXES include/libpng16 include/libpng)
  _cmk_on_windows(_cmk_names png16_static)
  if(WIN32 AND NOT PNG_LIBRARY)
    _cmk_find_library(OFF PNG_LIBRARY_DEBUG NAMES png16d png16_staticd NAMES_PER_DIR)
  endif()
  _cmk_find_configurations(PNG png png16 ${_cmk_names} NAMES_PER_DIR)
  _cmk_header_macro(PNG_VERSION "${PNG_PNG_INCLUDE_DIR}/png.h" PNG_LIBPNG_VER_STRING)
  set(PNG_VERSION_STRING ${PNG_VERSION})
endif()

find_package_handle_standard_args(PNG REQUIRED_VARS PNG_LIBRARY PNG_PNG_INCLUDE_DIR VERSION_VAR PNG_VERSION)
if(PNG_FOUND)
  set(PNG_INCLUDE_DIRS ${PNG_PNG_INCLUDE_DIR} ${ZLIB_INCLUDE_DIRS})
  set(PNG_INCLUDE_DIR ${PNG_INCLUDE_DIRS})
  list(APPEND PNG_LIBRARIES ${ZLIB_LIBRARIES})
  set(_cmk_link "")
  if(PNG_LIBRARY MATCHES "\\.a$" AND NOT WIN32)
    set(_cmk_link m)
  endif()
  list(APPEND PNG_LIBRARIES ${_cmk_link})
  _cmk_import(PNG::PNG FILE "${PNG_LIBRARY}" CONFIGS PNG_LIBRARY LANGUAGE C CONFIG_LANGUAGE C
    INCLUDE ${PNG_INCLUDE_DIRS} LINK ZLIB::ZLIB ${_cmk_link})
endif()
