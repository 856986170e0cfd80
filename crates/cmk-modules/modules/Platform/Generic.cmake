# A machine without an operating system. Its folders make sense under CMAKE_FIND_ROOT_PATH.

set_property(GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS FALSE)
list(APPEND CMAKE_SYSTEM_INCLUDE_PATH /include)
list(APPEND CMAKE_SYSTEM_LIBRARY_PATH /lib)
list(APPEND CMAKE_SYSTEM_PROGRAM_PATH /bin)
