#.rst:
# CheckIncludeFile
# ----------------
#
# ``check_include_file(<header> <result> [<flags>])`` caches whether C code can include the
# header.

include(Internal/Check)

function(check_include_file _cmk_header _cmk_result)
  _cmk_check_headers("${_cmk_header}" "${_cmk_result}" "Looking for ${_cmk_header}" LANGUAGE C FLAGS "${ARGN}")
endfunction()
