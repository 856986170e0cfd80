# Finds the compiler of Windows resources that goes with the C or C++ compiler.

include(Internal/Compiler)
# As in CMake, a name that the user gives stays as it is, and the program need not be there.
if(NOT CMAKE_RC_COMPILER)
  set(_cmk_names rc llvm-rc)
  if(MINGW)
    set(_cmk_names ${_CMAKE_TOOLCHAIN_PREFIX}windres windres)
  endif()
  _cmk_find_compiler(RC RC ${CMAKE_RC_COMPILER_INIT} ${_cmk_names})
  if(NOT CMAKE_RC_COMPILER)
    list(GET _cmk_names -1 CMAKE_RC_COMPILER)
  endif()
  unset(_cmk_names)
endif()

set(CMAKE_RC_COMPILER_ENV_VAR RC)
set(CMAKE_RC_SOURCE_FILE_EXTENSIONS rc RC)
set(CMAKE_RC_OUTPUT_EXTENSION .res)
set(CMAKE_RC_COMPILER_LOADED 1)
set(CMAKE_RC_COMPILER_WORKS 1)
_cmk_save_compiler(RC)
