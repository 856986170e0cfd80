# The file is named in lower case, and its version file answers only to GEO.
cmake_minimum_required(VERSION 3.25)
project(GEO VERSION 1.0 LANGUAGES NONE)
install(FILES geo-config.cmake geo-config-version.cmake DESTINATION lib/cmake/geo)
