#.rst:
# CheckFortranCompilerFlag
# ------------------------
#
# ``check_fortran_compiler_flag(<flag> <result>)`` is ``check_compiler_flag()`` for Fortran.

include(CheckCompilerFlag)

function(check_fortran_compiler_flag _cmk_flag _cmk_result)
  check_compiler_flag(Fortran "${_cmk_flag}" ${_cmk_result})
endfunction()
