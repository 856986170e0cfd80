#.rst:
# CheckPrototypeDefinition
# ------------------------
#
# ``check_prototype_definition(<function> <prototype> <value> <headers> <result>)`` caches
# whether the headers let a C function be defined with that prototype, returning that value.

include(Internal/Check)

function(check_prototype_definition _cmk_function _cmk_prototype _cmk_value _cmk_headers _cmk_result)
  if(DEFINED ${_cmk_result})
    return()
  endif()
  _cmk_include_lines(${_cmk_headers})
  string(APPEND _cmk_source "${_cmk_prototype} { return ${_cmk_value}; }\n"
    "int main(void) { (void)&${_cmk_function}; return 0; }")
  _cmk_check("${_cmk_result}" "Checking prototype ${_cmk_function} for ${_cmk_result}" SOURCE _cmk_source)
  if(NOT ${_cmk_result})
    set_property(CACHE ${_cmk_result} PROPERTY VALUE 0)
  endif()
endfunction()
