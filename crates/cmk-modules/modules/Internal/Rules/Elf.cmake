# Linking with GCC or Clang for Linux and its kin.

if(_cmk_lang MATCHES "^(C|CXX)$")
  set(CMAKE_SHARED_LIBRARY_LINK_${_cmk_lang}_FLAGS -rdynamic)
endif()
set(${_cmk_own}_VERBOSE_LINK_FLAG -Wl,-v)
set(${_cmk_own}_LINK_OPTIONS_WARNING_AS_ERROR LINKER:--fatal-warnings)
set(${_cmk_own}_USING_LINKER_SYSTEM "")
set(${_cmk_own}_USING_LINKER_BFD -fuse-ld=bfd)
set(${_cmk_own}_USING_LINKER_GOLD -fuse-ld=gold)
set(${_cmk_own}_USING_LINKER_LLD -fuse-ld=lld)
if(${_cmk_own}_COMPILER_ID MATCHES "Clang" OR ${_cmk_own}_COMPILER_VERSION VERSION_GREATER_EQUAL 12.1)
  set(${_cmk_own}_USING_LINKER_MOLD -fuse-ld=mold)
endif()
