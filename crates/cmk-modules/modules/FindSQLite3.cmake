#.rst:
# FindSQLite3
# -----------
#
# Finds SQLite 3. Sets ``SQLite3_FOUND``, ``SQLite3_VERSION``, ``SQLite3_INCLUDE_DIRS`` and
# ``SQLite3_LIBRARIES``, and makes ``SQLite::SQLite3``.

include(Internal/Find)
_cmk_ask_pkg_config(PC_SQLite3 sqlite3)

_cmk_find_header(SQLite3_INCLUDE_DIR sqlite3.h HINTS ${PC_SQLite3_INCLUDE_DIRS})
_cmk_find_library(OFF SQLite3_LIBRARY NAMES sqlite3 sqlite HINTS ${PC_SQLite3_LIBRARY_DIRS})
_cmk_header_macro(SQLite3_VERSION "${SQLite3_INCLUDE_DIR}/sqlite3.h" SQLITE_VERSION)

find_package_handle_standard_args(SQLite3 REQUIRED_VARS SQLite3_INCLUDE_DIR SQLite3_LIBRARY VERSION_VAR SQLite3_VERSION)
if(SQLite3_FOUND)
  set(SQLite3_INCLUDE_DIRS "${SQLite3_INCLUDE_DIR}")
  set(SQLite3_LIBRARIES "${SQLite3_LIBRARY}")
  _cmk_import(SQLite::SQLite3 FILE "${SQLite3_LIBRARY}" INCLUDE "${SQLite3_INCLUDE_DIR}")
endif()
