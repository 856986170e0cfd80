# A module asks an interpreter where its headers are.
cmake_minimum_required(VERSION 3.20)
project(App C)

set(CMAKE_PREFIX_PATH "${CMAKE_CURRENT_SOURCE_DIR}/prefix")
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_SOURCE_DIR}/cmake")
find_package(Numeric REQUIRED)
