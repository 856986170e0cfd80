# The dependency: a package of one header.
cmake_minimum_required(VERSION 3.25)
project(Units VERSION 1.0 LANGUAGES NONE)
include(CMakePackageConfigHelpers)

add_library(units INTERFACE)
target_sources(units INTERFACE FILE_SET HEADERS FILES units.h)

# With no dependency and no components, the export file can be the Config file.
write_basic_package_version_file(UnitsConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(TARGETS units EXPORT UnitsConfig FILE_SET HEADERS)
install(EXPORT UnitsConfig NAMESPACE Units:: DESTINATION share/cmake/Units)
install(FILES ${PROJECT_BINARY_DIR}/UnitsConfigVersion.cmake DESTINATION share/cmake/Units)
