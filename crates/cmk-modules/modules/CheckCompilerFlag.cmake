#.rst:
# CheckCompilerFlag
# -----------------
#
# ``check_compiler_flag(<lang> <flag> <result>)`` caches whether the compiler takes the flag
# without complaint.

include(Internal/Check)

function(check_compiler_flag _cmk_language _cmk_flag _cmk_result)
  _cmk_check_flag(${_cmk_language} "${_cmk_result}" DEFINE ${_cmk_flag})
endfunction()
