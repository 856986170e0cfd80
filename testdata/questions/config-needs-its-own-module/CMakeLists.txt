# A package ships the Find module of its dependency.
cmake_minimum_required(VERSION 3.20)
project(App C)

set(CMAKE_PREFIX_PATH "${CMAKE_CURRENT_SOURCE_DIR}/prefix")
find_package(Modena REQUIRED)
