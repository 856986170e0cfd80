#.rst:
# FindODBC
# --------
#
# Finds unixODBC or iODBC, with the help of the program that ``ODBC_CONFIG`` names. Sets
# ``ODBC_FOUND``, ``ODBC_INCLUDE_DIRS`` and ``ODBC_LIBRARIES``, and makes ``ODBC::ODBC``.

include(Internal/Find)

# Sets <result> to what follows <flag> in each word that the config program prints for <option>.
function(_cmk_ask_odbc result option flag)
  set(words "")
  if(ODBC_CONFIG)
    execute_process(COMMAND "${ODBC_CONFIG}" ${option} OUTPUT_VARIABLE words ERROR_QUIET)
    separate_arguments(words NATIVE_COMMAND "${words}")
    list(FILTER words INCLUDE REGEX "^${flag}")
    list(TRANSFORM words REPLACE "^${flag}(.*)" "\\1")
  endif()
  set(${result} ${words} PARENT_SCOPE)
endfunction()

if(UNIX)
  _cmk_find_program(ODBC_CONFIG NAMES odbc_config iodbc-config)
endif()
_cmk_ask_odbc(_cmk_headers --cflags -I)
_cmk_ask_odbc(_cmk_folders --libs -L)
_cmk_ask_odbc(_cmk_names --libs -l)
list(FILTER _cmk_names INCLUDE REGEX "odbc")
if(NOT _cmk_names AND WIN32)
  set(_cmk_names odbc32)
elseif(NOT _cmk_names)
  set(_cmk_names odbc iodbc unixodbc)
endif()
_cmk_find_header(ODBC_INCLUDE_DIR sql.h PATHS ${_cmk_headers})
_cmk_find_library(OFF ODBC_LIBRARY NAMES ${_cmk_names} PATHS ${_cmk_folders} PATH_SUFFIXES odbc)

if(WIN32)
  # The SDK is on the compiler's own search paths.
  if(NOT ODBC_INCLUDE_DIR)
    set(ODBC_INCLUDE_DIR "")
  endif()
  if(NOT ODBC_LIBRARY AND MINGW)
    set(ODBC_LIBRARY odbc32)
  elseif(NOT ODBC_LIBRARY)
    set(ODBC_LIBRARY odbc32.lib)
  endif()
  find_package_handle_standard_args(ODBC REQUIRED_VARS ODBC_LIBRARY)
else()
  find_package_handle_standard_args(ODBC REQUIRED_VARS ODBC_LIBRARY ODBC_INCLUDE_DIR)
endif()
if(ODBC_FOUND)
  set(ODBC_INCLUDE_DIRS ${ODBC_INCLUDE_DIR})
  set(ODBC_LIBRARIES ${ODBC_LIBRARY})
  if(IS_ABSOLUTE "${ODBC_LIBRARY}")
    _cmk_import(ODBC::ODBC FILE "${ODBC_LIBRARY}" LANGUAGE C INCLUDE ${ODBC_INCLUDE_DIR})
  else()
    _cmk_import(ODBC::ODBC LINK ${ODBC_LIBRARY} INCLUDE ${ODBC_INCLUDE_DIR})
  endif()
endif()
