#.rst:
# FindGIF
# -------
#
# Finds giflib, also under the environment's ``GIF_DIR``. Sets ``GIF_FOUND``, ``GIF_VERSION``,
# ``GIF_INCLUDE_DIRS`` and ``GIF_LIBRARIES``, and makes ``GIF::GIF``.

include(Internal/Find)

_cmk_find_header(GIF_INCLUDE_DIR gif_lib.h HINTS ENV GIF_DIR PATH_SUFFIXES include)
_cmk_find_library(OFF GIF_LIBRARY NAMES gif libgif ungif giflib NAMES_PER_DIR HINTS ENV GIF_DIR PATH_SUFFIXES lib)
_cmk_header_version(GIF_VERSION "${GIF_INCLUDE_DIR}/gif_lib.h" GIFLIB_MAJOR GIFLIB_MINOR GIFLIB_RELEASE)

find_package_handle_standard_args(GIF REQUIRED_VARS GIF_LIBRARY GIF_INCLUDE_DIR VERSION_VAR GIF_VERSION)
if(GIF_FOUND)
  set(GIF_INCLUDE_DIRS "${GIF_INCLUDE_DIR}")
  set(GIF_LIBRARIES ${GIF_LIBRARY})
  _cmk_import(GIF::GIF FILE "${GIF_LIBRARY}" LANGUAGE C INCLUDE "${GIF_INCLUDE_DIR}")
endif()
