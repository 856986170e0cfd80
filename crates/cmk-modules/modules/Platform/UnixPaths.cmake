# Where a Unix system keeps its packages.

include_guard()
set(UNIX 1)
list(APPEND CMAKE_SYSTEM_PREFIX_PATH /usr/local /usr /)
_cmk_search_install_prefixes()
list(APPEND CMAKE_SYSTEM_PREFIX_PATH /usr/X11R6 /usr/pkg /opt)
list(APPEND CMAKE_SYSTEM_INCLUDE_PATH /usr/include/X11)
list(APPEND CMAKE_SYSTEM_LIBRARY_PATH /usr/lib/X11)
list(APPEND CMAKE_PLATFORM_IMPLICIT_LINK_DIRECTORIES /lib /lib32 /lib64 /usr/lib /usr/lib32 /usr/lib64)
foreach(_cmk_size 32 64 X32)
  set_property(GLOBAL PROPERTY FIND_LIBRARY_USE_LIB${_cmk_size}_PATHS TRUE)
endforeach()
unset(_cmk_size)
