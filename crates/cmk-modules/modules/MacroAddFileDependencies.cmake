#.rst:
# MacroAddFileDependencies
# ------------------------
#
# ``macro_add_file_dependencies(<source> <file>...)`` adds the files to the
# source's ``OBJECT_DEPENDS`` property.

macro(macro_add_file_dependencies source)
  set_property(SOURCE "${source}" APPEND PROPERTY OBJECT_DEPENDS ${ARGN})
endmacro()
