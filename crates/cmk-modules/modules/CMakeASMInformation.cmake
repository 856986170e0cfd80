# The flags of an assembler.

include(Internal/Language)
_cmk_language(ASM ASMFLAGS)
