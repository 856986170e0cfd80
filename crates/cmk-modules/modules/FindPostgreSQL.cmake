#.rst:
# FindPostgreSQL
# --------------
#
# Finds libpq. Sets ``PostgreSQL_FOUND``, ``PostgreSQL_VERSION``, ``PostgreSQL_INCLUDE_DIRS``,
# ``PostgreSQL_LIBRARY_DIRS`` and ``PostgreSQL_LIBRARIES``, and makes ``PostgreSQL::PostgreSQL``.
# The component ``Server`` asks for the server's headers, in ``PostgreSQL_TYPE_INCLUDE_DIR``.

include(Internal/Find)

function(_cmk_search_postgresql)
  # Systems that keep several releases side by side put the number in a folder's name.
  set(releases "")
  foreach(release RANGE 10 18)
    list(PREPEND releases ${release})
  endforeach()
  set(headers pgsql postgresql include)
  set(libraries lib)
  foreach(release IN LISTS PostgreSQL_ADDITIONAL_VERSIONS releases)
    list(APPEND headers postgresql${release} postgresql@${release} postgresql/${release} pgsql-${release}/include)
    list(APPEND libraries postgresql${release} postgresql@${release} pgsql-${release}/lib)
  endforeach()
  list(TRANSFORM headers APPEND /server OUTPUT_VARIABLE server)

  set(roots PATHS ENV PostgreSQL_ROOT ${PostgreSQL_ROOT})
  _cmk_find_header(PostgreSQL_INCLUDE_DIR libpq-fe.h ${roots} PATH_SUFFIXES ${headers})
  _cmk_find_header(PostgreSQL_TYPE_INCLUDE_DIR catalog/pg_type.h ${roots} PATH_SUFFIXES postgresql ${server})
  _cmk_find_configurations(PostgreSQL pq libpq ${roots} PATH_SUFFIXES ${libraries})
  return(PROPAGATE PostgreSQL_LIBRARY PostgreSQL_LIBRARIES)
endfunction()

_cmk_search_postgresql()
_cmk_header_macro(PostgreSQL_VERSION "${PostgreSQL_INCLUDE_DIR}/pg_config.h" PG_VERSION_NUM)
if(PostgreSQL_VERSION GREATER_EQUAL 100000)
  math(EXPR _cmk_major "${PostgreSQL_VERSION} / 10000")
  math(EXPR _cmk_minor "${PostgreSQL_VERSION} % 10000")
  set(PostgreSQL_VERSION ${_cmk_major}.${_cmk_minor})
else()
  _cmk_header_macro(PostgreSQL_VERSION "${PostgreSQL_INCLUDE_DIR}/pg_config.h" PG_VERSION)
endif()
set(PostgreSQL_VERSION_STRING ${PostgreSQL_VERSION})
if("Server" IN_LIST PostgreSQL_FIND_COMPONENTS AND PostgreSQL_TYPE_INCLUDE_DIR)
  set(PostgreSQL_Server_FOUND TRUE)
endif()

find_package_handle_standard_args(PostgreSQL REQUIRED_VARS PostgreSQL_LIBRARY PostgreSQL_INCLUDE_DIR
  VERSION_VAR PostgreSQL_VERSION HANDLE_COMPONENTS)
if(PostgreSQL_FOUND)
  set(PostgreSQL_INCLUDE_DIRS "${PostgreSQL_INCLUDE_DIR}")
  if(PostgreSQL_TYPE_INCLUDE_DIR)
    list(APPEND PostgreSQL_INCLUDE_DIRS "${PostgreSQL_TYPE_INCLUDE_DIR}")
  endif()
  list(GET PostgreSQL_LIBRARY -1 _cmk_file)
  cmake_path(GET _cmk_file PARENT_PATH PostgreSQL_LIBRARY_DIR)
  set(PostgreSQL_LIBRARY_DIRS "${PostgreSQL_LIBRARY_DIR}")
  _cmk_import(PostgreSQL::PostgreSQL FILE "${PostgreSQL_LIBRARY}" CONFIGS PostgreSQL_LIBRARY
    INCLUDE ${PostgreSQL_INCLUDE_DIRS})
endif()
