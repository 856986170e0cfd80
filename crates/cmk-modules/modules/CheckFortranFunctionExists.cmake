#.rst:
# CheckFortranFunctionExists
# --------------------------
#
# ``check_fortran_function_exists(<function> <result>)`` caches whether a Fortran program that
# calls the function links.

include(Internal/Check)

function(check_fortran_function_exists _cmk_function _cmk_result)
  set(_cmk_source "program check\nexternal ${_cmk_function}\ncall ${_cmk_function}()\nend")
  _cmk_check("${_cmk_result}" "Looking for Fortran ${_cmk_function}" SOURCE _cmk_source LANGUAGE Fortran)
endfunction()
