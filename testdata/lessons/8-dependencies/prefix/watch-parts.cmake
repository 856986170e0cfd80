find_package(Spring QUIET UNWIND_INCLUDE)
# This file itself runs on.
if(NOT Spring_FOUND)
  set(Watch_FOUND FALSE)
endif()
