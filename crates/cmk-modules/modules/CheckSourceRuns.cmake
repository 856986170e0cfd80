#.rst:
# CheckSourceRuns
# ---------------
#
# ``check_source_runs(<lang> <code> <result> [SRC_EXT <extension>])`` caches whether the code
# builds into a program that exits with 0.

include(Internal/Check)

function(check_source_runs _cmk_language _cmk_source _cmk_result)
  _cmk_check_source(${_cmk_language} "${_cmk_source}" "${_cmk_result}" RUN ${ARGN})
endfunction()
