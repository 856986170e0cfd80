#.rst:
# CheckIncludeFileCXX
# -------------------
#
# ``check_include_file_cxx(<header> <result> [<flags>])`` caches whether C++ code can include
# the header.

include(Internal/Check)

function(check_include_file_cxx _cmk_header _cmk_result)
  _cmk_check_headers("${_cmk_header}" "${_cmk_result}" "Looking for C++ include ${_cmk_header}" LANGUAGE CXX FLAGS "${ARGN}")
endfunction()
