cmake_minimum_required(VERSION 3.25)
project(TwoModes NONE)
set(CMAKE_MODULE_PATH "${CMAKE_SOURCE_DIR}/modules")
set(CMAKE_PREFIX_PATH "${CMAKE_SOURCE_DIR}/prefix")

# FindGear.cmake is in CMAKE_MODULE_PATH, so module mode answers.
find_package(Gear)
message(STATUS "plain call: ${Gear_SOURCE}")

# Config mode asks the package itself.
find_package(Gear CONFIG)
message(STATUS "CONFIG: ${Gear_SOURCE}")
