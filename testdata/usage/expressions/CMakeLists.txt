cmake_minimum_required(VERSION 3.25)
project(Expressions NONE)
set(CMAKE_BUILD_TYPE Debug)

add_library(leaf SHARED IMPORTED)
set_target_properties(leaf PROPERTIES
  IMPORTED_CONFIGURATIONS "RELEASE;FAST"
  IMPORTED_LOCATION_RELEASE /lib/libleaf.so.1.2
  IMPORTED_LOCATION_FAST /fast/libleaf.so.1.2
  IMPORTED_SONAME_FAST libleaf.so.1
  MAP_IMPORTED_CONFIG_DEBUG "Missing;Fast"
  INTERFACE_COMPILE_DEFINITIONS "LEAF;$<$<CONFIG:Fast>:FAST>;$<$<CONFIG:Release>:RELEASE>"
  INTERFACE_LINK_OPTIONS -leaf)
add_library(hidden INTERFACE IMPORTED)
set_target_properties(hidden PROPERTIES
  INTERFACE_COMPILE_DEFINITIONS HIDDEN INTERFACE_LINK_OPTIONS -hidden)
add_library(top INTERFACE)
add_library(ns::top ALIAS top)
target_link_libraries(top INTERFACE leaf $<LINK_ONLY:hidden>)
target_compile_definitions(top INTERFACE TOP $<TARGET_PROPERTY:leaf,INTERFACE_COMPILE_DEFINITIONS>)
set_target_properties(top PROPERTIES CUSTOM "$<UPPER_CASE:late>" OWN "$<TARGET_PROPERTY:NAME>")

file(GENERATE OUTPUT output.txt INPUT input.txt)
