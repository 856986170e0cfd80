# A checkout and an installation are both in reach.
cmake_minimum_required(VERSION 3.20)
project(App C)

set(CMAKE_PREFIX_PATH "${CMAKE_CURRENT_SOURCE_DIR}/checkout" "${CMAKE_CURRENT_SOURCE_DIR}/installed")
find_package(mallet REQUIRED)
