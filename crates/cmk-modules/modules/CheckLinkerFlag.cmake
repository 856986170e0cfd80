#.rst:
# CheckLinkerFlag
# ---------------
#
# ``check_linker_flag(<lang> <flag> <result>)`` caches whether a program links with the flag.

include(Internal/Check)

function(check_linker_flag _cmk_language _cmk_flag _cmk_result)
  _cmk_check_flag(${_cmk_language} "${_cmk_result}" LINK_OPTIONS ${_cmk_flag})
endfunction()
