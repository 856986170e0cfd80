# The archivers that can read the objects of Clang's link-time optimization.

include(Internal/Compiler)
_cmk_find_archivers(llvm)
