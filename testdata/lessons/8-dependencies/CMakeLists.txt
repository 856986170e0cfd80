cmake_minimum_required(VERSION 3.25)
project(Dependencies NONE)
set(CMAKE_PREFIX_PATH "${CMAKE_SOURCE_DIR}/prefix")

# find_dependency returns from the Config file.
find_package(Clock QUIET)
message(STATUS "Clock: ${Clock_FOUND}")

# UNWIND_INCLUDE returns from the includes around it.
find_package(Watch QUIET)
message(STATUS "Watch: ${Watch_FOUND}")
