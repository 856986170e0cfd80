set(GEAR_TEETH 40 CACHE STRING "The number of teeth")
