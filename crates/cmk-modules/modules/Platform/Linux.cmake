# Linux.

include(Internal/ElfSystem)

# Debian and Arch keep their native libraries in lib, whatever the pointer size.
if(NOT CMAKE_CROSSCOMPILING AND (EXISTS /etc/debian_version OR EXISTS /etc/arch-release))
  set_property(GLOBAL PROPERTY FIND_LIBRARY_USE_LIB32_PATHS FALSE)
  set_property(GLOBAL PROPERTY FIND_LIBRARY_USE_LIB64_PATHS FALSE)
endif()
