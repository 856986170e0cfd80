#.rst:
# CMakeDependentOption
# --------------------
#
# ``cmake_dependent_option(<name> <help> <default> <conditions> <otherwise>)`` offers an
# option while all of the conditions hold. Otherwise it hides the option, keeps the user's
# choice for later, and sets a normal variable to ``<otherwise>``.

macro(cmake_dependent_option name help default conditions otherwise)
  set(_cmk_offered TRUE)
  foreach(_cmk_condition ${conditions})
    cmake_language(EVAL CODE "if(${_cmk_condition})\nelse()\nset(_cmk_offered FALSE)\nendif()")
  endforeach()
  if(_cmk_offered)
    option(${name} "${help}" "${default}")
    if(DEFINED CACHE{${name}})
      set(${name} "$CACHE{${name}}" CACHE BOOL "${help}" FORCE)
    endif()
  else()
    if(DEFINED CACHE{${name}})
      set(${name} "$CACHE{${name}}" CACHE INTERNAL "${help}")
    endif()
    set(${name} ${otherwise})
  endif()
endmacro()
