#.rst:
# CheckIncludeFiles
# -----------------
#
# ``check_include_files(<headers> <result> [LANGUAGE <lang>])`` caches whether the headers can
# be included together, in their order.

include(Internal/Check)

function(check_include_files _cmk_headers _cmk_result)
  string(REPLACE ";" ", " _cmk_shown "${_cmk_headers}")
  set(_cmk_noun file)
  if(NOT _cmk_shown STREQUAL _cmk_headers)
    set(_cmk_noun files)
  endif()
  _cmk_check_headers("${_cmk_headers}" "${_cmk_result}" "Looking for include ${_cmk_noun} ${_cmk_shown}" ${ARGN})
endfunction()
