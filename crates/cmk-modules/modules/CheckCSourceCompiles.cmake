#.rst:
# CheckCSourceCompiles
# --------------------
#
# ``check_c_source_compiles(<code> <result> [FAIL_REGEX <regex>...])`` is
# ``check_source_compiles`` for C.

include(Internal/Check)

macro(check_c_source_compiles code result)
  _cmk_check_source(C "${code}" ${result} ${ARGN})
endmacro()
