# The user points at the installation, and it is still not found.
cmake_minimum_required(VERSION 3.20)
project(App C)

set(Alpine_DIR "${CMAKE_CURRENT_SOURCE_DIR}/sdk" CACHE PATH "")
find_package(Alpine REQUIRED)
