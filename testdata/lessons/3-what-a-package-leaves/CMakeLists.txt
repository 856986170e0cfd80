cmake_minimum_required(VERSION 3.25)
project(WhatAPackageLeaves NONE)
set(CMAKE_PREFIX_PATH "${CMAKE_SOURCE_DIR}/prefix")

set(flavour vanilla)
find_package(Gear REQUIRED)
message(STATUS "flavour: ${flavour}")
message(STATUS "Gear_FIND_REQUIRED: [${Gear_FIND_REQUIRED}]")
