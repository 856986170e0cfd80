# Assembly goes through the C compiler's driver unless the user names another program.

if(NOT CMAKE_ASM_COMPILER)
  find_program(CMAKE_ASM_COMPILER NAMES $ENV{ASM} ${CMAKE_C_COMPILER} ${CMAKE_CXX_COMPILER} cc gcc clang)
  mark_as_advanced(CMAKE_ASM_COMPILER)
endif()
execute_process(COMMAND "${CMAKE_ASM_COMPILER}" --version OUTPUT_VARIABLE _cmk_banner ERROR_QUIET)
if(_cmk_banner MATCHES "clang")
  set(CMAKE_ASM_COMPILER_ID Clang)
elseif(_cmk_banner MATCHES "Free Software Foundation")
  set(CMAKE_ASM_COMPILER_ID GNU)
endif()
unset(_cmk_banner)
set(CMAKE_ASM_COMPILER_LOADED 1)
