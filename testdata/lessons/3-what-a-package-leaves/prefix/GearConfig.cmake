# This file runs in its caller's variable scope.
set(flavour mint)
set(Gear_LIBRARIES Gear::gear)
add_library(Gear::gear INTERFACE IMPORTED)
message(STATUS "inside, Gear_FIND_REQUIRED: [${Gear_FIND_REQUIRED}]")
