cmake_minimum_required(VERSION 3.25)
project(Components NONE)
set(CMAKE_PREFIX_PATH "${CMAKE_SOURCE_DIR}/prefix")

# Only the teeth are installed.
find_package(Gear
  COMPONENTS teeth
  OPTIONAL_COMPONENTS axle)
message(STATUS "Gear: ${Gear_FOUND}, axle: ${Gear_axle_FOUND}")
