add_library(Bell::Bell INTERFACE IMPORTED)
target_include_directories(Bell::Bell INTERFACE "${CMAKE_CURRENT_LIST_DIR}")
