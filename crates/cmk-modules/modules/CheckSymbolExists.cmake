#.rst:
# CheckSymbolExists
# -----------------
#
# ``check_symbol_exists(<symbol> <headers> <result>)`` caches whether the headers give C code
# a macro, or a function or variable that links.

include(Internal/Check)

function(check_symbol_exists _cmk_symbol _cmk_headers _cmk_result)
  _cmk_check_symbol("" ${_cmk_symbol} "${_cmk_headers}" "${_cmk_result}")
endfunction()
