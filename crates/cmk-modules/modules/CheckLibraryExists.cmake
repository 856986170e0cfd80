#.rst:
# CheckLibraryExists
# ------------------
#
# ``check_library_exists(<library> <function> <folder> <result>)`` caches whether the library
# has the C function.

include(Internal/Check)

function(check_library_exists _cmk_library _cmk_function _cmk_folder _cmk_result)
  _cmk_check_function(${_cmk_function} "${_cmk_result}" "Looking for ${_cmk_function} in ${_cmk_library}"
    LINK ${_cmk_library} LINK_DIRECTORIES ${_cmk_folder})
endfunction()
