cmake_minimum_required(VERSION 3.25)
project(PolicyScopes NONE)
set(CMAKE_PREFIX_PATH "${CMAKE_SOURCE_DIR}/prefix")

find_package(Gear REQUIRED)
cmake_policy(GET CMP0126 setting)
message(STATUS "after the package: [${setting}]")
# Runs under the policies of its definition.
gear_report()
