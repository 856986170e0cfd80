#.rst:
# CheckFunctionExists
# -------------------
#
# ``check_function_exists(<function> <result>)`` caches whether a C function can be linked.

include(Internal/Check)

function(check_function_exists _cmk_function _cmk_result)
  _cmk_check_function(${_cmk_function} "${_cmk_result}" "Looking for ${_cmk_function}")
endfunction()
