# The flags of an assembler.

include(Internal/Language)
_cmk_language(ASM ASMFLAGS)
set(CMAKE_ASM_SOURCE_FILE_EXTENSIONS s S asm)
set(CMAKE_ASM_LINKER_PREFERENCE 0)
