#.rst:
# FindBacktrace
# -------------
#
# Finds ``backtrace()``, in the C library or in libexecinfo. Sets ``Backtrace_FOUND``,
# ``Backtrace_HEADER``, ``Backtrace_INCLUDE_DIRS`` and ``Backtrace_LIBRARIES``, and makes
# ``Backtrace::Backtrace``.

include(Internal/Find)
include(Internal/Check)

set(Backtrace_HEADER execinfo.h CACHE STRING "The header that declares backtrace().")
mark_as_advanced(Backtrace_HEADER)
_cmk_find_header(Backtrace_INCLUDE_DIR "${Backtrace_HEADER}")
if(NOT DEFINED Backtrace_LIBRARY)
  block()
    set(CMAKE_REQUIRED_INCLUDES ${Backtrace_INCLUDE_DIR})
    set(CMAKE_REQUIRED_QUIET ${Backtrace_FIND_QUIETLY})
    _cmk_check_symbol("" backtrace "${Backtrace_HEADER}" _Backtrace_SYM_FOUND)
  endblock()
endif()

if(_Backtrace_SYM_FOUND)
  set(Backtrace_LIBRARY "" CACHE FILEPATH "The library with backtrace(), unless the C library has it.")
  find_package_handle_standard_args(Backtrace REQUIRED_VARS Backtrace_INCLUDE_DIR)
else()
  _cmk_find_library(OFF Backtrace_LIBRARY execinfo)
  find_package_handle_standard_args(Backtrace REQUIRED_VARS Backtrace_LIBRARY Backtrace_INCLUDE_DIR)
endif()
if(Backtrace_FOUND)
  set(Backtrace_INCLUDE_DIRS "${Backtrace_INCLUDE_DIR}")
  set(Backtrace_LIBRARIES ${Backtrace_LIBRARY})
  _cmk_import(Backtrace::Backtrace FILE "${Backtrace_LIBRARY}" INCLUDE "${Backtrace_INCLUDE_DIR}")
endif()
