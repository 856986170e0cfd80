cmake_minimum_required(VERSION 3.25)
project(CacheAndNormal NONE)
set(CMAKE_PREFIX_PATH "${CMAKE_SOURCE_DIR}/prefix")

set(GEAR_TEETH 12)
find_package(Gear REQUIRED)
message(STATUS "seen: ${GEAR_TEETH}, cached: $CACHE{GEAR_TEETH}")

block()
  # Uncovers the cache entry, for this block.
  unset(GEAR_TEETH)
  message(STATUS "after unset: ${GEAR_TEETH}")
endblock()
