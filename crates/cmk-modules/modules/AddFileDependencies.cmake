#.rst:
# AddFileDependencies
# -------------------
#
# ``add_file_dependencies(<source> <file>...)`` appends to the source's ``OBJECT_DEPENDS``.

function(add_file_dependencies source)
  set_property(SOURCE "${source}" APPEND PROPERTY OBJECT_DEPENDS ${ARGN})
endfunction()
