include("${CMAKE_CURRENT_LIST_DIR}/watch-parts.cmake")
message(STATUS "Watch has its spring")
