#.rst:
# FindLibXml2
# -----------
#
# Finds libxml2. Sets ``LibXml2_FOUND``, ``LibXml2_VERSION``, ``LIBXML2_INCLUDE_DIRS``,
# ``LIBXML2_LIBRARIES`` and ``LIBXML2_DEFINITIONS``, and makes ``LibXml2::LibXml2`` and
# ``LibXml2::xmllint``.

include(Internal/Find)
_cmk_ask_pkg_config(PC_LIBXML libxml-2.0)

find_path(LIBXML2_INCLUDE_DIR libxml/xpath.h HINTS ${PC_LIBXML_INCLUDEDIR} ${PC_LIBXML_INCLUDE_DIRS} PATH_SUFFIXES libxml2)
find_library(LIBXML2_LIBRARY NAMES xml2 libxml2 HINTS ${PC_LIBXML_LIBDIR} ${PC_LIBXML_LIBRARY_DIRS})
find_program(LIBXML2_XMLLINT_EXECUTABLE xmllint)
mark_as_advanced(LIBXML2_INCLUDE_DIR LIBXML2_LIBRARY LIBXML2_XMLLINT_EXECUTABLE)

_cmk_header_macro(LibXml2_VERSION "${LIBXML2_INCLUDE_DIR}/libxml/xmlversion.h" LIBXML_DOTTED_VERSION)
set(LIBXML2_VERSION_STRING ${LibXml2_VERSION})
set(LIBXML2_INCLUDE_DIRS "${LIBXML2_INCLUDE_DIR}")
set(LIBXML2_LIBRARIES "${LIBXML2_LIBRARY}")
unset(LIBXML2_DEFINITIONS)
# What pkg-config says holds only if it speaks of the copy that was found.
cmake_path(GET LIBXML2_LIBRARY PARENT_PATH _cmk_folder)
if(_cmk_folder IN_LIST PC_LIBXML_LIBRARY_DIRS)
  list(APPEND LIBXML2_INCLUDE_DIRS ${PC_LIBXML_INCLUDE_DIRS})
  set(LIBXML2_DEFINITIONS ${PC_LIBXML_CFLAGS_OTHER})
endif()

find_package_handle_standard_args(LibXml2 REQUIRED_VARS LIBXML2_LIBRARY LIBXML2_INCLUDE_DIR VERSION_VAR LibXml2_VERSION)

if(LibXml2_FOUND)
  _cmk_import(LibXml2::LibXml2 FILE "${LIBXML2_LIBRARY}" INCLUDE ${LIBXML2_INCLUDE_DIRS} OPTIONS ${LIBXML2_DEFINITIONS})
endif()
_cmk_import_program(LibXml2::xmllint "${LIBXML2_XMLLINT_EXECUTABLE}")
