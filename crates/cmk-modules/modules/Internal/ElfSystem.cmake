# What Linux, the BSDs and other systems with ELF files and GNU's linker options share.
# Other languages take these flags over from C.

if(NOT CMAKE_SYSTEM_NAME MATCHES "^(Linux|Android|GNU|SunOS)$")
  set(CMAKE_DL_LIBS "")
endif()
set(CMAKE_PLATFORM_USES_PATH_WHEN_NO_SONAME 1)
set(CMAKE_SHARED_LIBRARY_RPATH_ORIGIN_TOKEN "\$ORIGIN")
set(CMAKE_SHARED_LIBRARY_RUNTIME_C_FLAG_SEP :)
set(CMAKE_SHARED_LIBRARY_RUNTIME_C_FLAG -Wl,-rpath,)
set(CMAKE_SHARED_LIBRARY_SONAME_C_FLAG -Wl,-soname,)
set(CMAKE_SHARED_LIBRARY_RPATH_LINK_C_FLAG -Wl,-rpath-link,)
set(CMAKE_EXE_EXPORTS_C_FLAG -Wl,--export-dynamic)
include(Internal/GnuLinker)
include(Platform/UnixPaths)
