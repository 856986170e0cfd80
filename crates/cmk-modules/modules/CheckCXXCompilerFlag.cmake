#.rst:
# CheckCXXCompilerFlag
# --------------------
#
# ``check_cxx_compiler_flag(<flag> <result>)`` is ``check_compiler_flag`` for C++.

include(CheckCXXSourceCompiles)

function(check_cxx_compiler_flag _cmk_flag _cmk_result)
  _cmk_check_flag(CXX "${_cmk_result}" DEFINE ${_cmk_flag})
endfunction()
