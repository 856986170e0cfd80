cmake_minimum_required(VERSION 3.25)
project(AFindModule NONE)
set(CMAKE_MODULE_PATH "${CMAKE_SOURCE_DIR}/modules")
set(CMAKE_PREFIX_PATH "${CMAKE_SOURCE_DIR}/prefix")

find_package(Gear 2 REQUIRED)
message(STATUS "found: ${Gear_FOUND}, version: ${Gear_VERSION}")
