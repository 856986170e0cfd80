#.rst:
# FindLibArchive
# --------------
#
# Finds libarchive. Sets ``LibArchive_FOUND``, ``LibArchive_VERSION``,
# ``LibArchive_INCLUDE_DIRS`` and ``LibArchive_LIBRARIES``, and makes ``LibArchive::LibArchive``.

include(Internal/Find)

_cmk_find_header(LibArchive_INCLUDE_DIR archive.h)
_cmk_find_library(OFF LibArchive_LIBRARY NAMES archive libarchive)
_cmk_header_macro(LibArchive_VERSION "${LibArchive_INCLUDE_DIR}/archive.h" "ARCHIVE_VERSION_ONLY_STRING")
if(NOT LibArchive_VERSION)
  _cmk_header_macro(LibArchive_VERSION "${LibArchive_INCLUDE_DIR}/archive.h" ARCHIVE_VERSION_STRING)
endif()
if(LibArchive_VERSION MATCHES "[0-9]+\\.[0-9]+\\.[0-9]+")
  set(LibArchive_VERSION ${CMAKE_MATCH_0})
endif()

find_package_handle_standard_args(LibArchive REQUIRED_VARS LibArchive_LIBRARY LibArchive_INCLUDE_DIR
  VERSION_VAR LibArchive_VERSION)
unset(LIBARCHIVE_FOUND)
if(LibArchive_FOUND)
  set(LibArchive_INCLUDE_DIRS "${LibArchive_INCLUDE_DIR}")
  set(LibArchive_LIBRARIES ${LibArchive_LIBRARY})
  _cmk_import(LibArchive::LibArchive FILE "${LibArchive_LIBRARY}" INCLUDE "${LibArchive_INCLUDE_DIR}")
endif()
