cmake_minimum_required(VERSION 3.25)
project(SearchOrder NONE)
set(CMAKE_PREFIX_PATH "${CMAKE_SOURCE_DIR}/prefix")

# Roots come before CMAKE_PREFIX_PATH.
set(Gear_ROOT "${CMAKE_SOURCE_DIR}/mine")
find_package(Gear)
message(STATUS "with Gear_ROOT: ${Gear_SOURCE}")

unset(Gear_ROOT)
# Gear_DIR is in the cache now: no search.
find_package(Gear)
message(STATUS "without it: ${Gear_SOURCE}")

unset(Gear_DIR CACHE)
find_package(Gear)
message(STATUS "searched again: ${Gear_SOURCE}")
