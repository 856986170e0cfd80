set(Gear_LIBRARIES Gear::gear)
add_library(Gear::gear INTERFACE IMPORTED)
