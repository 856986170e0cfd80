# Finds NASM, or Yasm, which reads the same sources.

include(Internal/Compiler)
_cmk_find_compiler(ASM_NASM ASM_NASM nasm yasm)
execute_process(COMMAND "${CMAKE_ASM_NASM_COMPILER}" --version OUTPUT_VARIABLE _cmk_banner ERROR_QUIET)
if(_cmk_banner MATCHES "^(NASM|yasm)")
  string(TOUPPER "${CMAKE_MATCH_1}" CMAKE_ASM_NASM_COMPILER_ID)
endif()
unset(_cmk_banner)

if(NOT CMAKE_ASM_NASM_SOURCE_FILE_EXTENSIONS)
  set(CMAKE_ASM_NASM_SOURCE_FILE_EXTENSIONS nasm asm)
endif()
set(CMAKE_ASM_NASM_LINKER_PREFERENCE 0)
set(CMAKE_ASM_NASM_COMPILER_LOADED 1)
set(CMAKE_ASM_NASM_COMPILER_WORKS 1)
_cmk_save_compiler(ASM_NASM)
