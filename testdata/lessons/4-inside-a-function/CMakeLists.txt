cmake_minimum_required(VERSION 3.25)
project(InsideAFunction NONE)
set(CMAKE_PREFIX_PATH "${CMAKE_SOURCE_DIR}/prefix")

function(load_gear)
  find_package(Gear REQUIRED)
  message(STATUS "inside: [${Gear_LIBRARIES}]")
endfunction()

load_gear()
message(STATUS "outside: [${Gear_LIBRARIES}]")
# Targets belong to the directory, not to a variable scope.
if(TARGET Gear::gear)
  message(STATUS "the target is still here")
endif()
