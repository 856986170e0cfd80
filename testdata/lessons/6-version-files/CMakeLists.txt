cmake_minimum_required(VERSION 3.25)
project(VersionFiles NONE)
set(CMAKE_PREFIX_PATH "${CMAKE_SOURCE_DIR}/prefix")

# 3.0 is tried first, and says no.
find_package(Gear 2.1 REQUIRED)
message(STATUS "took ${Gear_VERSION} of ${Gear_CONSIDERED_VERSIONS}")
message(STATUS "PACKAGE_VERSION: [${PACKAGE_VERSION}]")
