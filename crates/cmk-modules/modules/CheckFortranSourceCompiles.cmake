#.rst:
# CheckFortranSourceCompiles
# --------------------------
#
# ``check_fortran_source_compiles(<code> <result> ...)`` is ``check_source_compiles()`` for
# Fortran, in fixed form unless ``SRC_EXT`` says otherwise.

include(Internal/Check)

function(check_fortran_source_compiles _cmk_source _cmk_result)
  _cmk_check_source(Fortran "${_cmk_source}" "${_cmk_result}" SRC_EXT F ${ARGN})
endfunction()
