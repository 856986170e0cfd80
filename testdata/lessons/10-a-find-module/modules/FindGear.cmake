# A first try, which works on its author's machine.
find_path(Gear_INCLUDE_DIR gear.h)
find_library(Gear_LIBRARY gear)

if(Gear_INCLUDE_DIR)
  file(READ "${Gear_INCLUDE_DIR}/gear.h" _gear_text)
  string(REGEX MATCH "[0-9.]+" Gear_VERSION "${_gear_text}")
endif()

set(Gear_FOUND TRUE)

if(Gear_FOUND)
  add_library(Gear::gear UNKNOWN IMPORTED)
  set_target_properties(Gear::gear PROPERTIES
    IMPORTED_LOCATION "${Gear_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${Gear_INCLUDE_DIR}")
endif()
