# The project has no version, and the one that it bundles has.
cmake_minimum_required(VERSION 3.25)
project(Top LANGUAGES NONE)
add_subdirectory(bundled)
install(FILES TopConfig.cmake DESTINATION lib/cmake/Top)
