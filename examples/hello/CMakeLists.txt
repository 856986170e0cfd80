cmake_minimum_required(VERSION 3.25)
project(Hello CXX)

list(APPEND CMAKE_PREFIX_PATH "${CMAKE_CURRENT_SOURCE_DIR}/prefix")
find_package(Greeter 1.2 REQUIRED)
