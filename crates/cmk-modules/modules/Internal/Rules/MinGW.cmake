# GCC or Clang for Windows, with GNU's names and linker options.

include(Internal/Rules/Windows)
include(Internal/GnuLinker)
set(MINGW 1)
foreach(_cmk_kind STATIC_LIBRARY SHARED_LIBRARY SHARED_MODULE IMPORT_LIBRARY)
  set(CMAKE_${_cmk_kind}_PREFIX lib)
endforeach()
unset(_cmk_kind)
set(CMAKE_STATIC_LIBRARY_SUFFIX .a)
set(CMAKE_IMPORT_LIBRARY_SUFFIX .dll.a)
set(CMAKE_LINK_LIBRARY_SUFFIX "")
set(CMAKE_EXTRA_LINK_EXTENSIONS .lib)
set(CMAKE_FIND_LIBRARY_PREFIXES "lib;")
set(CMAKE_FIND_LIBRARY_SUFFIXES .dll.a .a .lib)
_cmk_windows_libraries("-l\\0")

set(${_cmk_own}_CREATE_WIN32_EXE -mwindows)
set(${_cmk_own}_VERBOSE_LINK_FLAG -Wl,-v)
set(${_cmk_own}_USING_LINKER_SYSTEM "")
set(${_cmk_own}_USING_LINKER_BFD -fuse-ld=bfd)
set(${_cmk_own}_USING_LINKER_LLD -fuse-ld=lld)
if(_cmk_lang STREQUAL "CXX" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set(CMAKE_CXX_COMPILE_OPTIONS_VISIBILITY_INLINES_HIDDEN -fno-keep-inline-dllexport)
endif()

set(CMAKE_GNULD_IMAGE_VERSION
  -Wl,--major-image-version,<TARGET_VERSION_MAJOR>,--minor-image-version,<TARGET_VERSION_MINOR>)
block(PROPAGATE ${_cmk_own}_CREATE_SHARED_LIBRARY ${_cmk_own}_CREATE_SHARED_MODULE ${_cmk_own}_LINK_EXECUTABLE)
  set(driver <${_cmk_own}_COMPILER>)
  set(flags "<LANGUAGE_COMPILE_FLAGS> <LINK_FLAGS>")
  set(outputs "-o <TARGET> -Wl,--out-implib,<TARGET_IMPLIB> ${CMAKE_GNULD_IMAGE_VERSION}")
  set(inputs "<OBJECTS> <LINK_LIBRARIES>")
  set(${_cmk_own}_LINK_EXECUTABLE "${driver} <FLAGS> <LINK_FLAGS> <OBJECTS> ${outputs} <LINK_LIBRARIES>")
  set(${_cmk_own}_CREATE_SHARED_LIBRARY
    "${driver} <CMAKE_SHARED_LIBRARY_${_cmk_lang}_FLAGS> ${flags} ${outputs} ${inputs}")
  set(${_cmk_own}_CREATE_SHARED_MODULE
    "${driver} <CMAKE_SHARED_MODULE_${_cmk_lang}_FLAGS> ${flags} -o <TARGET> ${CMAKE_GNULD_IMAGE_VERSION} ${inputs}")
endblock()
