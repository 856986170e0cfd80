#.rst:
# CheckCXXSourceRuns
# ------------------
#
# ``check_cxx_source_runs(<code> <result>)`` is ``check_source_runs`` for C++.

include(Internal/Check)

macro(check_cxx_source_runs code result)
  _cmk_check_source(CXX "${code}" ${result} RUN ${ARGN})
endmacro()
