#.rst:
# CheckSourceCompiles
# -------------------
#
# ``check_source_compiles(<lang> <code> <result> [FAIL_REGEX <regex>...] [SRC_EXT
# <extension>])`` caches whether the code builds into a program. Like every check, it heeds
# the ``CMAKE_REQUIRED_*`` variables.

include(Internal/Check)

function(check_source_compiles _cmk_language _cmk_source _cmk_result)
  _cmk_check_source(${_cmk_language} "${_cmk_source}" "${_cmk_result}" ${ARGN})
endfunction()
