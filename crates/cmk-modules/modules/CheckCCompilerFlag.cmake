#.rst:
# CheckCCompilerFlag
# ------------------
#
# ``check_c_compiler_flag(<flag> <result>)`` is ``check_compiler_flag`` for C.

include(CheckCSourceCompiles)

function(check_c_compiler_flag _cmk_flag _cmk_result)
  _cmk_check_flag(C "${_cmk_result}" DEFINE ${_cmk_flag})
endfunction()
