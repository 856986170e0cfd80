# Scripts can see the build tool, though nothing is built with it.

find_program(CMAKE_MAKE_PROGRAM NAMES ninja-build ninja samu NAMES_PER_DIR)
mark_as_advanced(CMAKE_MAKE_PROGRAM)
