# The .pc file is installed and on the path.
cmake_minimum_required(VERSION 3.20)
project(App C)

set(CMAKE_PREFIX_PATH "${CMAKE_CURRENT_SOURCE_DIR}/prefix")
find_package(PkgConfig REQUIRED)
pkg_check_modules(FOREST REQUIRED forest)
