# pkg-config finds the library, and the module says that it is missing.
cmake_minimum_required(VERSION 3.20)
project(App C)

set(CMAKE_PREFIX_PATH "${CMAKE_CURRENT_SOURCE_DIR}/prefix")
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_SOURCE_DIR}/cmake")
find_package(Crate REQUIRED)
