#.rst:
# CheckCSourceRuns
# ----------------
#
# ``check_c_source_runs(<code> <result>)`` is ``check_source_runs`` for C.

include(Internal/Check)

macro(check_c_source_runs code result)
  _cmk_check_source(C "${code}" ${result} RUN ${ARGN})
endmacro()
