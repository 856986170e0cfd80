#.rst:
# CMakeForceCompiler
# ------------------
#
# For old toolchain files: ``cmake_force_c_compiler(<program> <id>)`` and its forms for ``cxx``
# and ``fortran`` name a compiler. It is still asked what it is.

foreach(_cmk_lang C CXX Fortran)
  cmake_language(EVAL CODE "
    macro(cmake_force_${_cmk_lang}_compiler program id)
      set(CMAKE_${_cmk_lang}_COMPILER \"\${program}\")
      set(CMAKE_${_cmk_lang}_COMPILER_ID \"\${id}\")
      set(CMAKE_${_cmk_lang}_COMPILER_FORCED TRUE)
    endmacro()")
endforeach()
unset(_cmk_lang)
