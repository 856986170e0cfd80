# The archivers that can read the objects of GCC's link-time optimization.

include(Internal/Compiler)
_cmk_find_archivers(${_CMAKE_TOOLCHAIN_PREFIX}gcc)
