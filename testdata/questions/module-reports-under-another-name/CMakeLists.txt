# A required package is missing, and the error comes much later.
cmake_minimum_required(VERSION 3.20)
project(App C)

list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_SOURCE_DIR}/cmake")
find_package(Verbis REQUIRED)
add_executable(app main.c)
target_link_libraries(app PRIVATE ${VERBIS_LIBRARY})
