#.rst:
# CheckVariableExists
# -------------------
#
# ``check_variable_exists(<variable> <result>)`` caches whether a C variable can be linked.

include(Internal/Check)

function(check_variable_exists _cmk_variable _cmk_result)
  set(_cmk_source "extern int ${_cmk_variable};\nint main(void) { return ${_cmk_variable}; }")
  _cmk_check("${_cmk_result}" "Looking for ${_cmk_variable}" SOURCE _cmk_source)
endfunction()
