# The package is installed, and the project stops as if it were not.
cmake_minimum_required(VERSION 3.20)
project(App C)

set(CMAKE_PREFIX_PATH "${CMAKE_CURRENT_SOURCE_DIR}/prefix")
find_package(Marlin)
if(NOT MARLIN_FOUND)
  message(FATAL_ERROR "Marlin is needed")
endif()
