#.rst:
# FindFreetype
# ------------
#
# Finds FreeType 2. Sets ``Freetype_FOUND``, ``Freetype_VERSION``, ``FREETYPE_INCLUDE_DIRS`` and
# ``FREETYPE_LIBRARIES``, and makes ``Freetype::Freetype``. Reads ``FREETYPE_DIR`` from the
# environment.

include(Internal/Find)

_cmk_find_header(FREETYPE_INCLUDE_DIR_ft2build ft2build.h HINTS ENV FREETYPE_DIR
  PATH_SUFFIXES include/freetype2 include freetype2)
_cmk_find_header(FREETYPE_INCLUDE_DIR_freetype2 freetype/config/ftheader.h HINTS ENV FREETYPE_DIR
  PATH_SUFFIXES include/freetype2 include freetype2)
_cmk_find_configurations(FREETYPE freetype HINTS ENV FREETYPE_DIR PATH_SUFFIXES lib)
set(FREETYPE_INCLUDE_DIRS "")
if(FREETYPE_INCLUDE_DIR_ft2build AND FREETYPE_INCLUDE_DIR_freetype2)
  set(FREETYPE_INCLUDE_DIRS "${FREETYPE_INCLUDE_DIR_ft2build}" "${FREETYPE_INCLUDE_DIR_freetype2}")
  list(REMOVE_DUPLICATES FREETYPE_INCLUDE_DIRS)
endif()
_cmk_header_version(Freetype_VERSION "${FREETYPE_INCLUDE_DIR_freetype2}/freetype/freetype.h"
  FREETYPE_MAJOR FREETYPE_MINOR FREETYPE_PATCH)
set(FREETYPE_VERSION_STRING ${Freetype_VERSION})

find_package_handle_standard_args(Freetype REQUIRED_VARS FREETYPE_LIBRARY FREETYPE_INCLUDE_DIRS
  VERSION_VAR Freetype_VERSION)
if(Freetype_FOUND)
  _cmk_import(Freetype::Freetype CONFIGS FREETYPE_LIBRARY CONFIG_LANGUAGE C INCLUDE ${FREETYPE_INCLUDE_DIRS})
endif()
