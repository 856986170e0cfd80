#.rst:
# CheckCXXSymbolExists
# --------------------
#
# ``check_cxx_symbol_exists(<symbol> <headers> <result>)`` is ``check_symbol_exists`` for C++.

include(CheckSymbolExists)

function(check_cxx_symbol_exists _cmk_symbol _cmk_headers _cmk_result)
  _cmk_check_symbol(CXX ${_cmk_symbol} "${_cmk_headers}" "${_cmk_result}")
endfunction()
