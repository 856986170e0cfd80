#.rst:
# FindLibXslt
# -----------
#
# Finds libxslt. Sets ``LibXslt_FOUND``, ``LibXslt_VERSION``, ``LIBXSLT_INCLUDE_DIR``,
# ``LIBXSLT_LIBRARIES``, ``LIBXSLT_EXSLT_LIBRARIES`` and ``LIBXSLT_DEFINITIONS``, and makes
# ``LibXslt::LibXslt``, ``LibXslt::LibExslt`` and ``LibXslt::xsltproc``.

include(Internal/Find)
_cmk_ask_pkg_config(PC_LIBXSLT libxslt)
_cmk_ask_pkg_config(PC_LIBXSLT_EXSLT libexslt)

set(_cmk_headers HINTS ${PC_LIBXSLT_INCLUDEDIR} ${PC_LIBXSLT_INCLUDE_DIRS})
set(_cmk_folders HINTS ${PC_LIBXSLT_LIBDIR} ${PC_LIBXSLT_LIBRARY_DIRS})
_cmk_find_header(LIBXSLT_INCLUDE_DIR libxslt/xslt.h ${_cmk_headers})
_cmk_find_header(LIBXSLT_EXSLT_INCLUDE_DIR libexslt/exslt.h ${_cmk_headers})
_cmk_find_library(OFF LIBXSLT_LIBRARY NAMES xslt libxslt ${_cmk_folders})
_cmk_find_library(OFF LIBXSLT_EXSLT_LIBRARY NAMES exslt libexslt ${_cmk_folders})
_cmk_find_program(LIBXSLT_XSLTPROC_EXECUTABLE xsltproc)

_cmk_header_macro(LibXslt_VERSION "${LIBXSLT_INCLUDE_DIR}/libxslt/xsltconfig.h" LIBXSLT_DOTTED_VERSION)
if(NOT LibXslt_VERSION)
  set(LibXslt_VERSION ${PC_LIBXSLT_VERSION})
endif()
set(LIBXSLT_VERSION_STRING ${LibXslt_VERSION})
set(LIBXSLT_LIBRARIES ${LIBXSLT_LIBRARY})
set(LIBXSLT_EXSLT_LIBRARIES ${LIBXSLT_EXSLT_LIBRARY})
set(LIBXSLT_DEFINITIONS ${PC_LIBXSLT_CFLAGS_OTHER})

find_package_handle_standard_args(LibXslt REQUIRED_VARS LIBXSLT_LIBRARIES LIBXSLT_INCLUDE_DIR
  VERSION_VAR LibXslt_VERSION)
if(LibXslt_FOUND)
  _cmk_import(LibXslt::LibXslt FILE "${LIBXSLT_LIBRARY}" INCLUDE "${LIBXSLT_INCLUDE_DIR}"
    OPTIONS ${LIBXSLT_DEFINITIONS})
  if(LIBXSLT_EXSLT_LIBRARY)
    _cmk_import(LibXslt::LibExslt FILE "${LIBXSLT_EXSLT_LIBRARY}" INCLUDE "${LIBXSLT_EXSLT_INCLUDE_DIR}"
      OPTIONS ${PC_LIBXSLT_EXSLT_CFLAGS_OTHER})
  endif()
endif()
_cmk_import_program(LibXslt::xsltproc "${LIBXSLT_XSLTPROC_EXECUTABLE}")
