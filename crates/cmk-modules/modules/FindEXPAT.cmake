#.rst:
# FindEXPAT
# ---------
#
# Finds Expat. Sets ``EXPAT_FOUND``, ``EXPAT_VERSION``, ``EXPAT_INCLUDE_DIRS`` and
# ``EXPAT_LIBRARIES``, and makes ``EXPAT::EXPAT``. Reads ``EXPAT_USE_STATIC_LIBS``.

include(Internal/Find)
_cmk_ask_pkg_config(PC_EXPAT expat)

_cmk_find_header(EXPAT_INCLUDE_DIR expat.h HINTS ${PC_EXPAT_INCLUDE_DIRS})
_cmk_on_windows(_cmk_names expatw expatMT expatMD)
_cmk_find_configurations(EXPAT expat ${_cmk_names} HINTS ${PC_EXPAT_LIBRARY_DIRS})
_cmk_header_version(EXPAT_VERSION "${EXPAT_INCLUDE_DIR}/expat.h" XML_MAJOR_VERSION XML_MINOR_VERSION XML_MICRO_VERSION)
set(EXPAT_VERSION_STRING ${EXPAT_VERSION})

find_package_handle_standard_args(EXPAT REQUIRED_VARS EXPAT_LIBRARY EXPAT_INCLUDE_DIR VERSION_VAR EXPAT_VERSION)
if(EXPAT_FOUND)
  set(EXPAT_INCLUDE_DIRS "${EXPAT_INCLUDE_DIR}")
  _cmk_import(EXPAT::EXPAT CONFIGS EXPAT_LIBRARY LANGUAGE C INCLUDE "${EXPAT_INCLUDE_DIR}")
endif()
