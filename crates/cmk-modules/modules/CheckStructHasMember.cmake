#.rst:
# CheckStructHasMember
# --------------------
#
# ``check_struct_has_member(<type> <member> <headers> <result> [LANGUAGE <lang>])`` caches
# whether the type has the member.

include(CheckSourceCompiles)

function(check_struct_has_member _cmk_type _cmk_member _cmk_headers _cmk_result)
  _cmk_include_lines(${_cmk_headers})
  string(APPEND _cmk_source "int main(void) { return !sizeof(((${_cmk_type} *)0)->${_cmk_member}); }")
  _cmk_check("${_cmk_result}" "Performing Test ${_cmk_result}" SOURCE _cmk_source ${ARGN})
endfunction()
