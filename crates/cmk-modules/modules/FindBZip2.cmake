#.rst:
# FindBZip2
# ---------
#
# Finds libbz2. Sets ``BZip2_FOUND``, ``BZip2_VERSION``, ``BZIP2_INCLUDE_DIRS`` and
# ``BZIP2_LIBRARIES``, and makes ``BZip2::BZip2``.

include(Internal/Find)

_cmk_find_header(BZIP2_INCLUDE_DIR bzlib.h)
_cmk_find_configurations(BZIP2 bz2 bzip2 NAMES_PER_DIR)
if(EXISTS "${BZIP2_INCLUDE_DIR}/bzlib.h")
  # Only a comment states the version.
  file(STRINGS "${BZIP2_INCLUDE_DIR}/bzlib.h" _cmk_line REGEX "libbzip2 version" LIMIT_COUNT 1)
  string(REGEX MATCH "[0-9]+[.][0-9.]+" BZip2_VERSION "${_cmk_line}")
  set(BZIP2_VERSION ${BZip2_VERSION})
  set(BZIP2_VERSION_STRING ${BZip2_VERSION})
endif()

find_package_handle_standard_args(BZip2 REQUIRED_VARS BZIP2_LIBRARIES BZIP2_INCLUDE_DIR VERSION_VAR BZip2_VERSION)
if(BZip2_FOUND)
  set(BZIP2_INCLUDE_DIRS "${BZIP2_INCLUDE_DIR}")
  _cmk_import(BZip2::BZip2 CONFIGS BZIP2_LIBRARY INCLUDE "${BZIP2_INCLUDE_DIR}")
endif()
